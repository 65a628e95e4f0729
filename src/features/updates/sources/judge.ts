import { fallbacksFrom, isSafe, type Offer, offersAmong, type Wanted } from './choose-version.ts';
import { changelogUrl, compareUrl } from './links.ts';
import { isWithinPin, pinInName } from './pins.ts';
import { type Candidate, compareCandidates, DAY_MS, type Reading, readTags } from './read-tags.ts';
import { projectNameOf, refOf } from './refs.ts';
import { chooseSnapshot } from './snapshot.ts';
import { BARE, currentTag, inferPattern, patternIn, type TagPattern, tagOf } from './tag-pattern.ts';
import type { Listing, Release, RepositorySource, Source, Update, UpdateRequest, UpdateResult } from './types.ts';
import { snapshotIn } from './version-order.ts';
import { withWayToTake } from './version-rules.ts';

const MAX_DATE_REQUESTS = 10;
/** For telling which of two tags came first. */
const MAX_ORDER_REQUESTS = 4;
const MAX_FALLBACKS = 5;

interface Survey {
  wanted: Wanted;
  readings: Reading[];
  offers: Offer[];
}

function isRepository(source: Source): source is RepositorySource {
  return 'repo' in source || source.kind === 'git';
}

function commitFetched(request: UpdateRequest): string | undefined {
  return currentTag(request) ? undefined : refOf(request.source);
}

export function followsBranch(request: UpdateRequest): boolean {
  const { source, version, tracksBranch } = request;
  // A snapshot that reached a release has that release's plain version until the next commit.
  const isBetweenSnapshots = tracksBranch && commitFetched(request) && /^\d+(?:\.\d+)+$/.test(version);
  return isRepository(source) && Boolean(snapshotIn(version) || isBetweenSnapshots);
}

type Held = Extract<UpdateResult, { status: 'held' }>;

function held(reason: string): Held {
  return { status: 'held', reason };
}

function heldBack({ name }: UpdateRequest, to: string, reason: string): Held {
  return { status: 'held', to, reason: withWayToTake(reason, name, to) };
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

function termsOf(request: UpdateRequest, now: number): Omit<Wanted, 'current' | 'pattern'> {
  const { name, version, source, needsNotes } = request;
  const project = projectNameOf(source);
  return {
    ...request,
    now,
    names: [name.replace(/^.*\./, ''), project],
    pin: request.pin ?? pinInName(name, version, project),
    needsNotes: isRepository(source) && (source.isAsset || needsNotes),
    dateOf: ({ date }) => date,
  };
}

function judgeSnapshot(request: UpdateRequest, { head, releases }: Listing, now: number): UpdateResult {
  if (!head) return failed(`the repository has no ${request.branch ? `branch ${request.branch}` : 'commits'}`);
  const terms = termsOf(request, now);
  const result = chooseSnapshot(request, head, releases, terms);
  if (result.status !== 'update' || result.version === request.to) return result;
  const { version } = result;
  const reason =
    terms.pin && !isWithinPin(version, terms.pin)
      ? `${version} is outside the pin ${terms.pin}`
      : whyTooYoung(version, head.date, request.minimumAgeDays ?? 0, now);
  return reason ? heldBack(request, version, reason) : result;
}

function patternOf(request: UpdateRequest, version: string, releases: readonly Release[]): TagPattern | undefined {
  if (!isRepository(request.source)) return BARE;
  const tag = currentTag(request);
  return tag ? patternIn(tag, version) : inferPattern(request, version, releases);
}

/** Goes through the list once, and again if it lacked dates that matter and that the source can tell. */
async function survey(request: UpdateRequest, { releases, dateOf }: Listing, now: number): Promise<Survey> {
  const version = snapshotIn(request.version)?.release ?? request.version;
  const pattern = patternOf(request, version, releases);
  const name = currentTag(request) ?? tagOf(version, pattern ?? BARE);
  const listed = releases.find((release) => release.name === name);
  const dates = new Map<Release, string | undefined>();
  const wanted: Wanted = {
    ...termsOf(request, now),
    current: { version, release: listed ?? { name } },
    pattern,
    dateOf(release): string | undefined {
      if (!release.date && !dates.has(release)) dates.set(release, undefined);
      return release.date ?? dates.get(release);
    },
  };
  function look(): Survey {
    const readings = readTags(releases, wanted);
    return { wanted, readings, offers: offersAmong(readings, wanted) };
  }
  const first = look();
  if (!dateOf || !listed || dates.size === 0) return first;
  // A date that cannot be had leaves the tags to be judged by their numbers.
  for (const release of [...dates.keys()].slice(0, MAX_ORDER_REQUESTS))
    dates.set(release, await dateOf(release).catch(() => undefined));
  return look();
}

function updateTo({ source }: UpdateRequest, { version, release }: Candidate, date = release.date): Update {
  return {
    status: 'update',
    version,
    tag: isRepository(source) ? release.name : undefined,
    commit: release.commit,
    paths: 'path' in source && release.path ? [source.path, release.path] : undefined,
    releasedAt: Date.parse(date ?? '') ? new Date(date as string).toISOString() : undefined,
    changelogUrl: changelogUrl(source, release),
    compareUrl: compareUrl(source, release.name),
  };
}

/** A person has named the version, or its tag. That overrules every doubt, but upstream must have it. */
function judgeAsked(request: UpdateRequest, to: string, { wanted, readings, offers }: Survey): UpdateResult {
  const known = readings.filter(({ style }) => style !== 'sibling');
  const found = known.find(({ version }) => version === to) ?? readings.find(({ release }) => release.name === to);
  if (!found) return failed(`upstream lists no version ${to}`);
  if (found.version === request.version) return { status: 'current' };
  if (found.release.isWithdrawn) return failed(`upstream has withdrawn ${to}`);
  if (!isSafe(found, wanted)) return failed(`the tag of ${to} has characters that are not safe to write`);
  const isNewer =
    compareCandidates(found, wanted.current) > 0 || offers.some(({ release }) => release === found.release);
  return isNewer ? updateTo(request, found) : failed(`${to} is not newer than ${request.version}`);
}

/** With nothing newer in sight, why the package may be behind all the same. */
function whyUnsure(request: UpdateRequest, { releases, isPartial, doubt }: Listing, found: Survey): string | undefined {
  const { current, pattern, tagPattern } = found.wanted;
  const commit = commitFetched(request);
  const isListed = releases.includes(current.release);
  if (doubt) return doubt;
  if (isPartial) return `only the first ${releases.length} tags were read, and none is newer`;
  if (commit && !(isListed && (current.release.commit ?? commit).startsWith(commit)))
    return `it fetches a commit that upstream has not tagged as ${request.version}; to follow the branch, write its version as <release>-unstable-YYYY-MM-DD`;
  if (found.readings.some(({ style }) => style === 'own')) return undefined;
  const way = 'updates.packages[].tagPattern says how to read its tags';
  if (tagPattern) return `upstream lists no tag that fits the pattern ${tagPattern}`;
  return pattern
    ? `upstream lists nothing like ${current.release.name}; ${way}`
    : `cannot tell how upstream's tags spell the version ${request.version}; ${way}`;
}

async function judgeReleases(request: UpdateRequest, listing: Listing, found: Survey): Promise<UpdateResult> {
  const { minimumAgeDays = 0 } = request;
  const { wanted, offers } = found;
  const candidates = offers.filter(({ doubt }) => !doubt);
  let tooYoung: UpdateResult | undefined;
  for (const [index, best] of candidates.entries()) {
    const mayAsk = minimumAgeDays > 0 && index < MAX_DATE_REQUESTS;
    const date = best.release.date ?? (mayAsk ? await listing.dateOf?.(best.release) : undefined);
    const reason = whyTooYoung(best.version, date, minimumAgeDays, wanted.now);
    if (reason) {
      tooYoung ??= heldBack(request, best.version, reason);
      continue;
    }
    const ripe = candidates
      .slice(index + 1)
      .filter(({ version, release }) => !whyTooYoung(version, release.date, minimumAgeDays, wanted.now));
    const fallbacks = fallbacksFrom(best, ripe, wanted.current).slice(0, MAX_FALLBACKS);
    const update = updateTo(request, best, date);
    return fallbacks.length > 0 ? { ...update, fallbacks: fallbacks.map((next) => updateTo(request, next)) } : update;
  }
  if (tooYoung) return tooYoung;
  function hold(offer: Offer): Held {
    const { version, doubt = '' } = offer;
    return isSafe(offer, wanted) ? heldBack(request, version, doubt) : held(doubt);
  }
  const news = offers.find(({ isQuiet }) => !isQuiet);
  if (news) return hold(news);
  const reason = whyUnsure(request, listing, found);
  if (reason) return held(reason);
  const [quiet] = offers;
  return quiet ? { ...hold(quiet), isQuiet: true } : { status: 'current' };
}

/** What to do about one package, given what its source lists. */
export async function judge(request: UpdateRequest, listing: Listing, now: number): Promise<UpdateResult> {
  const { source, version, to } = request;
  if (to === version) return { status: 'current' };
  const snapshot = followsBranch(request) ? judgeSnapshot(request, listing, now) : undefined;
  if (snapshot && (to === undefined || (snapshot.status === 'update' && snapshot.version === to))) return snapshot;
  if (to !== undefined) return judgeAsked(request, to, await survey(request, listing, now));
  if (version.includes('unstable') && !currentTag(request))
    return held(`${version} is neither a release nor a repository's <release>-unstable-YYYY-MM-DD`);
  if (listing.releases.length === 0 && !commitFetched(request))
    return failed(`upstream lists no ${isRepository(source) ? 'tags' : 'versions'}`);
  return judgeReleases(request, listing, await survey(request, listing, now));
}
