import { compareVersions } from '../../../nix/language/versions.ts';
import { chooseVersions, DAY_MS } from './choose-version.ts';
import { compareUrl } from './links.ts';
import { refOf } from './refs.ts';
import { inferPattern } from './tag-pattern.ts';
import type { Head, Release, UpdateRequest, UpdateResult } from './types.ts';

/** Also the older form with no release in front. */
const SNAPSHOT = /^(?:(.+)-)?unstable-(\d{4}-\d\d-\d\d)$/;

export function isSnapshot(version: string): boolean {
  return SNAPSHOT.test(version);
}

function lastRelease(request: UpdateRequest, known: string, tags: readonly Release[]): string {
  const pattern = inferPattern(request, known, tags);
  if (!pattern) return known;
  if (known !== '0') return chooseVersions(tags, { version: known, pattern }).candidates[0]?.version ?? known;
  // With no release so far there is no scheme to keep to, so any plain dotted number will do.
  const versions = tags
    .filter(({ name, isPrerelease, isWithdrawn }) => name.startsWith(pattern.prefix) && !isPrerelease && !isWithdrawn)
    .map(({ name }) => name.slice(pattern.prefix.length))
    .filter((version) => /^\d{1,9}(?:\.\d{1,9}){1,5}$/.test(version));
  return versions.sort(compareVersions).at(-1) ?? known;
}

/** A release is often published some hours after its commit; one from much later is on another branch. */
function precedes({ commit, date }: Release, head: Head): boolean {
  return commit === head.commit || !(Date.parse(date ?? '') > Date.parse(head.date) + DAY_MS);
}

/** The tip of a branch as `<last release>-unstable-YYYY-MM-DD`, with the day in UTC. */
export function chooseSnapshot(request: UpdateRequest, head: Head, tags: readonly Release[]): UpdateResult {
  const ref = refOf(request.source);
  if (ref && head.commit.startsWith(ref)) return { status: 'current' };
  const [, known = '0', oldDay = ''] = SNAPSHOT.exec(request.version) ?? [];
  const releasedAt = new Date(head.date).toISOString();
  const day = releasedAt.slice(0, 10);
  const version = `${lastRelease(
    request,
    known,
    tags.filter((tag) => precedes(tag, head)),
  )}-unstable-${day}`;
  if (day <= oldDay || !isSnapshot(version)) {
    return { status: 'held', reason: `the branch's last commit, of ${day}, is no later than ${request.version}` };
  }
  return {
    status: 'update',
    version,
    commit: head.commit,
    releasedAt,
    compareUrl: compareUrl(request.source, head.commit),
  };
}
