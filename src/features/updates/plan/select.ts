import { posix } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { isOrphan } from '../../../facts/people.ts';
import { entryFilesOf } from '../../../map/layout.ts';
import { kindAt } from '../../../map/tree.ts';
import type { PackageFacts } from '../../../map/types.ts';
import { isInShard, type Shard, WHOLE } from '../../../support/shard.ts';
import { isAt } from '../paths.ts';
import type { Package } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { fits } from './rules.ts';

/** A package is selected if any of the lists asks for it; with no list, all are. A shard then takes its share. */
export interface Selection {
  names?: readonly string[] | undefined;
  /** Handles in the maintainer list, or GitHub logins. */
  maintainers?: readonly string[] | undefined;
  teams?: readonly string[] | undefined;
  /** Folders, files or globs, from the root. */
  paths?: readonly string[] | undefined;
  shard?: Shard | undefined;
  /** The version or tag to take, even if it is held. It needs exactly one package, by name. */
  to?: string | undefined;
}

/** Something was asked for that the tree does not have. */
export class SelectionError extends Error {}

function isSame(one: string | undefined, other: string): boolean {
  return one?.toLowerCase() === other.toLowerCase();
}

/** All packages under a path, and the deepest one around it. */
function atPath(root: string, all: readonly PackageFacts[], written: string): (facts: PackageFacts) => boolean {
  const path = posix.normalize(posix.isAbsolute(written) ? posix.relative(root, written) : written).replace(/\/$/, '');
  const around = all.map(({ folder }) => folder).filter((folder) => isAt(path, folder));
  const deepest = around.sort().at(-1);
  return ({ folder }) => path === '.' || isAt(folder, path) || folder === deepest || fits(path, folder);
}

function having(all: PackageFacts[], wanted: (facts: PackageFacts) => boolean, complaint: string): PackageFacts[] {
  const found = all.filter(wanted);
  if (found.length === 0) throw new SelectionError(complaint);
  return found;
}

async function byDescription(tree: WorkTree, selection: Selection): Promise<PackageFacts[]> {
  const { maintainers = [], teams = [], paths = [] } = selection;
  if (maintainers.length + teams.length + paths.length === 0) return [];
  const ownership = tree.ownership();
  const all = [...(await ownership.packages(await ownership.names())).values()];
  const records = maintainers.length > 0 ? [...(await ownership.roster()).maintainers] : [];
  return [
    ...maintainers.flatMap((written) => {
      const who = written.replace(/^@/, '');
      const id = records.find(([handle]) => isSame(handle, who))?.[1].githubId;
      return having(
        all,
        (facts) => facts.maintainers.some((person) => (id ? person.id === id : isSame(person.login, who))),
        `no package has the maintainer ${who}`,
      );
    }),
    ...teams.flatMap((team) =>
      having(
        all,
        (facts) => facts.teams.some(({ name, slug }) => isSame(name, team) || isSame(slug, team)),
        `no package belongs to the team ${team}`,
      ),
    ),
    ...paths.flatMap((path) => having(all, atPath(tree.root, all, path), `no package is at ${path}`)),
  ];
}

async function byName(tree: WorkTree, names: readonly string[]): Promise<PackageFacts[]> {
  const found = await tree.ownership().packages(names);
  const missing = names.find((name) => !found.has(name));
  if (missing === undefined) return [...found.values()];
  const known = await tree.ownership().names();
  const hint = known.length > 0 ? `; the nearest name is ${closest(missing, known)}` : '';
  throw new SelectionError(`there is no package ${missing}${hint}`);
}

async function everyPackage(tree: WorkTree, shard: Shard): Promise<PackageFacts[]> {
  const names = (await tree.ownership().names()).filter((name) => isInShard(name, shard));
  return [...(await tree.ownership().packages(names)).values()];
}

/** Sorted by name. Throws `SelectionError`. */
export async function selectPackages(tree: WorkTree, selection: Selection): Promise<Package[]> {
  const { names = [], maintainers, teams, paths, shard = WHOLE, to } = selection;
  if (to !== undefined && (names.length !== 1 || [maintainers, teams, paths].some((list) => list?.length)))
    throw new SelectionError('a version can be asked for only with the name of exactly one package');
  if (to !== undefined && !/^\S{1,200}$/.test(to)) throw new SelectionError('the version asked for must be one word');
  const found = [names, maintainers, teams, paths].some((list) => list?.length)
    ? [...(await byName(tree, names)), ...(await byDescription(tree, selection))]
    : await everyPackage(tree, shard);
  return [...new Map(found.map((facts) => [facts.name, facts])).values()]
    .filter(({ name }) => isInShard(name, shard))
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .map((facts) => {
      const { name, folder, version, maintainers, teams } = facts;
      const entries = entryFilesOf(tree.config.layout, folder);
      const file = entries.find((path) => kindAt(tree.files, path)) ?? folder;
      return { name, folder, file, version, maintainers, teams, ...(isOrphan(facts) && { isOrphan: true }) };
    });
}
