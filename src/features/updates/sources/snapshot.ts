import { compareVersions } from '../../../nix/language/versions.ts';
import { bestAmong, type Wanted } from './choose-version.ts';
import { compareUrl } from './links.ts';
import { type Candidate, daysBefore } from './read-tags.ts';
import { refOf } from './refs.ts';
import { inferPattern, tagOf } from './tag-pattern.ts';
import type { Head, Release, UpdateRequest, UpdateResult } from './types.ts';
import { snapshotIn } from './version-order.ts';
import { withWayToTake } from './version-rules.ts';

type Terms = Omit<Wanted, 'current' | 'pattern'>;

/** The newest release, if it is later than the one that the package is named after. */
function laterRelease(
  request: UpdateRequest,
  known: string,
  tags: readonly Release[],
  terms: Terms,
): Candidate | undefined {
  const pattern = inferPattern(request, known, tags);
  if (!pattern || request.isUnnumbered) return undefined;
  if (known !== '0') {
    const name = tagOf(known, pattern);
    const current = { version: known, release: tags.find((tag) => tag.name === name) ?? { name } };
    return bestAmong(tags, { ...terms, pin: undefined, current, pattern });
  }
  // With no release so far there is no scheme to keep to, so any plain dotted number will do.
  return tags
    .filter(({ name, isPrerelease, isWithdrawn }) => name.startsWith(pattern.prefix) && !isPrerelease && !isWithdrawn)
    .map((release) => ({ release, version: release.name.slice(pattern.prefix.length) }))
    .filter(({ version }) => /^\d{1,9}(?:\.\d{1,9}){1,5}$/.test(version))
    .sort((one, other) => compareVersions(one.version, other.version))
    .at(-1);
}

/** A release is often published some hours after its commit; one from much later is on another branch. */
function precedes({ commit, date }: Release, head: Head): boolean {
  return commit === head.commit || !(daysBefore(head.date, date) > 1);
}

/** The tip of a branch as `<last release>-unstable-YYYY-MM-DD`, with the day in UTC, or as the release that it is. */
export function chooseSnapshot(
  request: UpdateRequest,
  head: Head,
  tags: readonly Release[],
  terms: Terms,
): UpdateResult {
  const ref = refOf(request.source);
  const isAtHead = Boolean(ref && head.commit.startsWith(ref));
  const { release: known, day: oldDay } = snapshotIn(request.version) ?? { release: request.version, day: '' };
  const releasedAt = new Date(head.date).toISOString();
  const day = releasedAt.slice(0, 10);
  const reached = tags.filter((tag) => precedes(tag, head));
  const last = laterRelease(request, known, reached, terms);
  const isTagged = last?.release.commit === head.commit;
  if (isAtHead && !isTagged) {
    const newest = laterRelease(request, known, tags, terms);
    if (!newest || reached.includes(newest.release)) return { status: 'current' };
    const reason = `${newest.version} came out after the branch's last commit`;
    return { status: 'held', to: newest.version, reason: withWayToTake(reason, request.name, newest.version) };
  }
  const version = isTagged ? last.version : `${last?.version ?? known}-unstable-${day}`;
  if ((day < oldDay && !isAtHead) || (!isTagged && (day === oldDay || !snapshotIn(version)))) {
    const reason = `the branch's last commit, of ${day}, is no later than ${request.version}`;
    return { status: 'held', reason: `${reason}; a commit of a later day will be taken` };
  }
  return {
    status: 'update',
    version,
    commit: head.commit,
    releasedAt,
    compareUrl: compareUrl(request.source, head.commit),
  };
}
