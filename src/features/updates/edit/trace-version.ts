import { Unknown, type Value } from '../../../nix/language/values.ts';
import { type Download, mainDownloadOf } from '../plan/downloads.ts';
import { MAIN_SYSTEM } from '../plan/overlay.ts';
import { textAt } from '../plan/values.ts';
import { decoded } from '../sources/addresses.ts';
import { changesOfPath } from '../sources/listings/names.ts';
import { isCommit, projectOf, refOf } from '../sources/refs.ts';
import type { Update } from '../sources/types.ts';
import { skip } from '../stop.ts';
import type { Draft } from './draft.ts';
import { dependencyNameOf, hashesAmong } from './hash-literals.ts';
import type { Literal, Replacement } from './literals.ts';
import { restyledChangelog, restylingOf, restylings } from './restyle-tag.ts';

interface State {
  version: string | undefined;
  download: Download | undefined;
}

/** The replacements that move a package to a release, hashes aside. */
export interface VersionEdit {
  from: string;
  /** The tag or commit that it fetched before. */
  oldRef: string | undefined;
  replacements: Replacement[];
  /** Those on which its source can be read. */
  systems: string[];
}

const MOST_CANDIDATES = 40;

function stateOf(pkg: Value): State {
  const download = mainDownloadOf(pkg);
  return { version: textAt(pkg, 'version'), download: download instanceof Unknown ? undefined : download };
}

/** Replaces whole words only: the 1.2 in `v1.2.tar.gz`, but not in `11.2`, `1.2.3` or `sdl1.2`. */
function substitute(text: string, changes: ReadonlyMap<string, string>): string {
  const words = [...changes.keys()].sort((one, other) => other.length - one.length);
  if (!words.some((word) => text.includes(word))) return text;
  const choices = words.map((word) => word.replace(/[^\w]/g, '\\$&')).join('|');
  const pattern = new RegExp(`(?<=(?:^|[^A-Za-z\\d])[vVr]?|%2[Ff]v?)(?<!\\d\\.)(?:${choices})(?!\\.?\\d)`, 'g');
  return text.replace(pattern, (word) => changes.get(word) as string);
}

function candidates(literals: readonly Literal[], changes: ReadonlyMap<string, string>): Replacement[] {
  const found = literals
    .map((literal) => ({ literal, text: substitute(literal.text, changes) }))
    .filter(({ literal, text }) => text !== literal.text && !literal.within.includes('meta'));
  return found.sort((one, other) => one.text.length - other.text.length).slice(0, MOST_CANDIDATES);
}

/** The tag or commit that the source must name afterwards, where that is known. */
function wantedRef({ version = '', download }: State, release: Update): string | undefined {
  const ref = refOf(download?.source);
  if (ref === undefined || !isCommit(ref, version)) return ref && release.tag;
  return release.commit ?? skip('it fetches a commit, and upstream does not say which one the new version is');
}

/** How far the source is from what is meant; nothing if it is there. */
function flawOf(before: State, after: State, ref: string | undefined, path: string | undefined): string | undefined {
  const [old, fresh] = [before.download, after.download];
  if (!fresh?.address) return 'its source could not be read with the new version';
  if (old?.hash !== undefined && fresh.hash === undefined) return 'it looks its hash up by its version';
  if (projectOf(fresh.source) !== projectOf(old?.source)) return 'the new version would change the project it fetches';
  // A commit that has since been tagged gets only its new name.
  if (ref !== undefined && ref === refOf(old?.source) && fresh.address === old?.address) return undefined;
  // Each mirror of a file may spell the version out.
  if (
    fresh.urls.some((url) => old?.urls.includes(url)) ||
    (fresh.urls.length === 0 && refOf(fresh.source) === refOf(old?.source))
  )
    return 'the address of its source does not follow its version';
  if (path && !fresh.urls.some((url) => `${decoded(url).replace(/\/+/g, '/')}/`.includes(`/${path}/`)))
    return `upstream has the new version at ${path.replace(/[^\w./+ -]/g, '?').slice(0, 200)}, and its address does not follow`;
  // A rehearsal's release is made up, so no message names it.
  const isOther = ref !== undefined && refOf(fresh.source) !== ref;
  return isOther ? 'the tag or commit that it fetches is not written so that upkeep can change it' : undefined;
}

function isUntouched({ path, start, end }: Literal, { replacements }: VersionEdit): boolean {
  return !replacements.some(({ literal }) => literal.path === path && literal.start <= end && start <= literal.end);
}

function untouched({ literals }: Draft, edit: VersionEdit): Literal[] {
  return literals.filter((literal) => isUntouched(literal, edit));
}

/** Adds the literal that the version comes from: the one that, changed alone, changes it to what is meant. */
async function moveVersion(draft: Draft, system: string, edit: VersionEdit, to: string): Promise<State> {
  for (const candidate of candidates(untouched(draft, edit), new Map([[edit.from, to]]))) {
    const tried = await draft.ask([...edit.replacements, candidate], system, stateOf);
    if (tried.version !== to) continue;
    edit.replacements.push(candidate);
    return tried;
  }
  return skip(
    `its version is not written as one literal in its folder${system === MAIN_SYSTEM ? '' : ` on ${system}`}`,
  );
}

/** Adds the change that gives the tag its new prefix, where the package builds the tag from its version. */
async function moveTagStyle(
  draft: Draft,
  system: string,
  edit: VersionEdit,
  release: Update,
  now: State,
): Promise<State> {
  const restyling = restylingOf(edit.oldRef, edit.from, release);
  if (!restyling || refOf(now.download?.source) === release.tag) return now;
  const possible = restylings(draft, restyling).filter(({ literal }) => isUntouched(literal, edit));
  for (const candidate of possible.slice(0, MOST_CANDIDATES)) {
    const tried = await draft.ask([...edit.replacements, candidate], system, stateOf);
    if (tried.version !== release.version || refOf(tried.download?.source) !== release.tag) continue;
    edit.replacements.push(candidate);
    edit.replacements.push(...restyledChangelog(draft, restyling).filter(({ literal }) => isUntouched(literal, edit)));
    return tried;
  }
  return now;
}

/** Adds the literals that spell out the old version, tag or commit in the source's address. */
async function moveAddress(
  draft: Draft,
  system: string,
  edit: VersionEdit,
  [before, start]: [State, State],
  release: Update,
  ref: string | undefined,
): Promise<void> {
  const oldRef = refOf(before.download?.source);
  // Other systems may fetch other files.
  const paths = system === MAIN_SYSTEM ? release.paths : undefined;
  const changes = new Map([...(release.paths ? changesOfPath(...release.paths) : []), [edit.from, release.version]]);
  if (oldRef && ref) changes.set(oldRef, ref);
  let now = start;
  for (const candidate of flawOf(before, now, ref, paths?.[1]) ? candidates(untouched(draft, edit), changes) : []) {
    if (!flawOf(before, now, ref, paths?.[1])) break;
    const tried = await draft.ask([...edit.replacements, candidate], system, stateOf);
    const isSameProject = projectOf(tried.download?.source) === projectOf(before.download?.source);
    const hasMoved = tried.download?.address && tried.download.address !== now.download?.address;
    if (!hasMoved || !isSameProject || tried.version !== release.version) continue;
    edit.replacements.push(candidate);
    now = tried;
  }
  if (ref && ref === release.tag) now = await moveTagStyle(draft, system, edit, release, now);
  const flaw = flawOf(before, now, ref, paths?.[1]);
  if (flaw) skip(system === MAIN_SYSTEM ? flaw : `on ${system}, ${flaw}`);
}

/**
 * Finds the literals behind a package's version and the address of its source by experiment: each candidate is
 * changed, and the package evaluated again. Throws `Stop` unless both then are what the release calls for.
 */
export async function traceVersion(draft: Draft, release: Update, known?: State): Promise<VersionEdit> {
  const main = known ?? (await draft.ask([], MAIN_SYSTEM, stateOf));
  const from = main.version ?? skip('it has no version that can be read without Nix');
  if (!main.download?.address) skip('the address of its source cannot be read without Nix');
  const edit: VersionEdit = { from, oldRef: refOf(main.download.source), replacements: [], systems: [] };
  // With one hash there is one source, whatever the system.
  const sourceHashes = hashesAmong(draft.literals).filter((literal) => !dependencyNameOf(literal, []));
  for (const system of sourceHashes.length > 1 ? draft.systems : [MAIN_SYSTEM]) {
    const before = system === MAIN_SYSTEM ? main : await draft.ask([], system, stateOf);
    // A system that the package's table of hashes lacks is not supported.
    if (!before.download?.address || (system !== MAIN_SYSTEM && before.download.hash === undefined)) continue;
    edit.systems.push(system);
    // A platform that is held at another version stays there.
    if (before.version !== from) continue;
    let now = system === MAIN_SYSTEM ? before : await draft.ask(edit.replacements, system, stateOf);
    if (now.version !== release.version) now = await moveVersion(draft, system, edit, release.version);
    const isSameProject = projectOf(before.download.source) === projectOf(main.download.source);
    const ref = isSameProject && refOf(before.download.source) === edit.oldRef ? wantedRef(before, release) : undefined;
    await moveAddress(draft, system, edit, [before, now], release, ref);
  }
  return edit;
}
