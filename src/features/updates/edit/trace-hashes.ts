import { Unknown, type Value } from '../../../nix/language/values.ts';
import { allDownloadsOf, type Download, mainDownloadOf } from '../plan/downloads.ts';
import { MAIN_SYSTEM } from '../plan/overlay.ts';
import { textAt } from '../plan/values.ts';
import { skip } from '../stop.ts';
import type { Draft } from './draft.ts';
import { dependencyNameOf, type HashLiteral, hashesAmong } from './hash-literals.ts';
import type { Replacement } from './literals.ts';
import { hashesOfOthers } from './shared-files.ts';
import type { VersionEdit } from './trace-version.ts';

/** A hash that the new version makes stale. */
export interface StaleHash {
  literal: HashLiteral;
  /** What it is the hash of from now on; absent where only Nix can tell. */
  download: Download | undefined;
  /** For messages, such as "vendorHash at pkgs/a/package.nix:12". */
  label: string;
}

const MOST_HASHES = 24;
const DEPENDENCY_HASHES = ['npmDepsHash', 'mvnHash', 'cargoHash', 'vendorHash'];

function sourceOnly(pkg: Value): Download[] {
  const download = mainDownloadOf(pkg);
  return download instanceof Unknown ? [] : [download];
}

async function downloadsWith(
  draft: Draft,
  replacements: readonly Replacement[],
  systems: readonly string[],
  question: (pkg: Value) => Download[],
): Promise<Download[]> {
  const found: Download[] = [];
  for (const system of systems) found.push(...(await draft.ask(replacements, system, question)));
  return [...found, ...(await draft.askCompanions(replacements, question)).flat()];
}

function addressesOf(downloads: readonly Download[], { marker }: HashLiteral): (string | undefined)[] {
  return [...new Set(downloads.filter(({ hash }) => hash === marker).map(({ address }) => address))].sort();
}

/** It belongs to an address written out in full, which has nothing to do with the version. */
function isFixed({ fixedAddress }: HashLiteral, { from, oldRef }: VersionEdit): boolean {
  return fixedAddress !== undefined && !fixedAddress.includes(from) && !fixedAddress.includes(oldRef ?? from);
}

/**
 * Accounts for every hash in the package's folder. Each is replaced by a marker, which shows the download that it
 * belongs to before and after the edit. One that is not shown to be unaffected counts as stale.
 */
export async function traceHashes(
  draft: Draft,
  edit: VersionEdit,
  configured: readonly string[],
): Promise<StaleHash[]> {
  const hashes = hashesAmong(draft.literals);
  const markers = hashes.map((literal) => ({ literal, text: literal.marker }));
  const edited = [...markers, ...edit.replacements];
  const before = await downloadsWith(draft, markers, edit.systems, sourceOnly);
  const after = await downloadsWith(draft, edited, edit.systems, sourceOnly);
  const oldAddresses = new Set(before.map(({ address }) => address));
  if (after.some(({ address, hash }) => !oldAddresses.has(address) && !hashes.some(({ marker }) => marker === hash)))
    skip(
      `the hash of ${draft.package.companions ? 'a source that its version moves' : 'its source'} is not written as one literal in its folder`,
    );

  const foreign = await draft.ask(markers, MAIN_SYSTEM, (pkg) =>
    [...DEPENDENCY_HASHES, ...configured].filter((name) => {
      const hash = textAt(pkg, name);
      return hash !== undefined && !hashes.some(({ marker }) => marker === hash);
    }),
  );
  if (foreign[0]) skip(`its ${foreign[0]} is not written as one literal in its folder`);

  const isUnexplained = hashes.some(
    (literal) =>
      addressesOf(after, literal).length === 0 && !isFixed(literal, edit) && !dependencyNameOf(literal, configured),
  );
  if (isUnexplained) {
    before.push(...(await downloadsWith(draft, markers, draft.systems, allDownloadsOf)));
    after.push(...(await downloadsWith(draft, edited, draft.systems, allDownloadsOf)));
  }

  const others = draft.package.isAttribute ? hashesOfOthers(draft, hashes, edit) : undefined;
  const stale = hashes.flatMap((literal): StaleHash[] => {
    const [old, fresh] = [addressesOf(before, literal), addressesOf(after, literal)];
    if (fresh.length === 0 && others?.has(literal)) return [];
    const dependency = dependencyNameOf(literal, configured);
    const label = `${dependency ?? 'the hash'} at ${draft.placeOf(literal)}`;
    if (fresh.length === 0 || fresh.includes(undefined))
      return isFixed(literal, edit) && !dependency ? [] : [{ literal, download: undefined, label }];
    if (old.join() === fresh.join()) return dependency ? [{ literal, download: undefined, label }] : [];
    if (fresh.length > 1) skip(`${label} serves several downloads`);
    return [{ literal, download: after.find(({ hash }) => hash === literal.marker), label }];
  });
  return stale.length > MOST_HASHES ? skip(`more than ${MOST_HASHES} of its hashes may depend on its version`) : stale;
}

/** Evaluates the finished text once more, and throws `Stop` unless it says what was meant. */
export async function confirmEdit(
  draft: Draft,
  edit: VersionEdit,
  hashes: ReadonlyMap<StaleHash, string>,
): Promise<Map<string, string>> {
  const replacements = [...edit.replacements, ...[...hashes].map(([{ literal }, text]) => ({ literal, text }))];
  const before = await downloadsWith(draft, [], edit.systems, sourceOnly);
  const after = await downloadsWith(draft, replacements, edit.systems, sourceOnly);
  const isAsMeant =
    after.length === before.length &&
    after.every(({ address, hash }, index) =>
      address === before[index]?.address
        ? hash === before[index]?.hash
        : [...hashes].some(([{ download }, fresh]) => download?.address === address && fresh === hash),
    );
  return isAsMeant ? draft.textWith(replacements) : skip('its source would not get the hash that belongs to it');
}
