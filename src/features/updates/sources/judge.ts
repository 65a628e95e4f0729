import { chooseVersions, DAY_MS } from './choose-version.ts';
import { changelogUrl, compareUrl } from './links.ts';
import { isWithinPin, pinInName } from './pins.ts';
import { chooseSnapshot, isSnapshot } from './snapshot.ts';
import { BARE, currentTag, inferPattern, patternIn, type TagPattern, tagOf, versionOf } from './tag-pattern.ts';
import type { Listing, Release, RepositorySource, Source, UpdateRequest, UpdateResult } from './types.ts';

const MAX_DATE_REQUESTS = 10;

function isRepository(source: Source): source is RepositorySource {
  return 'repo' in source || source.kind === 'git';
}

export function followsBranch(request: UpdateRequest): boolean {
  return isRepository(request.source) && isSnapshot(request.version);
}

function held(reason: string): UpdateResult {
  return { status: 'held', reason };
}

function failed(reason: string): UpdateResult {
  return { status: 'failed', reason, isOutage: false };
}

function whyTooYoung(version: string, date: string | undefined, days: number, now: number): string | undefined {
  if (days <= 0) return undefined;
  const ripe = new Date(Date.parse(date ?? '') + days * DAY_MS);
  if (Number.isNaN(ripe.getTime())) return `${version} has no release date to check the minimum age against`;
  return ripe.getTime() > now ? `${version} reaches the minimum age on ${ripe.toISOString().slice(0, 10)}` : undefined;
}

function judgeSnapshot(request: UpdateRequest, { head, releases }: Listing, now: number): UpdateResult {
  if (!head) return failed(`the repository has no ${request.branch ? `branch ${request.branch}` : 'commits'}`);
  const result = chooseSnapshot(request, head, releases);
  if (result.status !== 'update') return result;
  const pin = request.pin ?? pinInName(request.name, request.version);
  if (pin && !isWithinPin(result.version, pin)) return held(`${result.version} is outside the pin ${pin}`);
  const reason = whyTooYoung(result.version, head.date, request.minimumAgeDays ?? 0, now);
  return reason ? held(reason) : result;
}

function patternOf(request: UpdateRequest, releases: readonly Release[]): TagPattern | undefined {
  if (!isRepository(request.source)) return BARE;
  const tag = currentTag(request);
  return tag ? patternIn(tag, request.version) : inferPattern(request, request.version, releases);
}

/** What to do about one package, given what its source lists. */
export async function judge(request: UpdateRequest, listing: Listing, now: number): Promise<UpdateResult> {
  if (followsBranch(request)) return judgeSnapshot(request, listing, now);
  const { source, minimumAgeDays = 0 } = request;
  const { releases, dateOf } = listing;
  if (request.version.includes('unstable') && !currentTag(request)) {
    return held(`${request.version} is neither a release nor a repository's <release>-unstable-YYYY-MM-DD`);
  }
  if (releases.length === 0) return failed(`upstream lists no ${isRepository(source) ? 'tags' : 'versions'}`);
  const pattern = patternOf(request, releases);
  if (!pattern) return held(`cannot tell how upstream's tags spell the version ${request.version}`);
  const { candidates, doubt } = chooseVersions(releases, {
    version: request.version,
    pattern,
    pin: request.pin ?? pinInName(request.name, request.version),
    needsNotes: isRepository(source) && source.isAsset,
  });
  let tooYoung: string | undefined;
  for (const [index, { version, release }] of candidates.entries()) {
    const mayAsk = minimumAgeDays > 0 && index < MAX_DATE_REQUESTS;
    const date = release.date ?? (mayAsk ? await dateOf?.(release) : undefined);
    const reason = whyTooYoung(version, date, minimumAgeDays, now);
    tooYoung ??= reason;
    if (reason) continue;
    return {
      status: 'update',
      version,
      tag: isRepository(source) ? release.name : undefined,
      commit: release.commit,
      releasedAt: Date.parse(date ?? '') ? new Date(date as string).toISOString() : undefined,
      changelogUrl: changelogUrl(source, release),
      compareUrl: compareUrl(source, release.name),
    };
  }
  const reason = tooYoung ?? doubt;
  if (reason) return held(reason);
  if (listing.isPartial) return held(`only the first ${releases.length} tags were read, and none is newer`);
  const hasKin = releases.some(({ name }) => /\d/.test(versionOf(name, pattern) ?? ''));
  return hasKin ? { status: 'current' } : held(`upstream lists nothing like ${tagOf(request.version, pattern)}`);
}
