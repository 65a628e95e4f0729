import { posix } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { isOrphan } from '../../../facts/people.ts';
import { entryFilesOf } from '../../../map/layout.ts';
import type { Ownership, Scope } from '../../../map/ownership.ts';
import { kindAt } from '../../../map/tree.ts';
import type { PackageFacts } from '../../../map/types.ts';
import { distinctBy } from '../../../support/distinct.ts';
import { isInShard, type Shard, WHOLE } from '../../../support/shard.ts';
import { isAt } from '../paths.ts';
import type { Package } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { homeOf, type Sharing, sharingAmong } from './attributes.ts';
import { fits } from './rules.ts';

/** A package is selected if any of the lists asks for it; with no list, all are. A shard then takes its share. */
export interface Selection {
  names?: readonly string[] | undefined;
  /** Handles in the maintainer list, or GitHub logins. */
  maintainers?: readonly string[] | undefined;
  teams?: readonly string[] | undefined;
  /** Folders, files or globs, from the root. */
  paths?: readonly string[] | undefined;
  /** With `all`, every derivation of the package set may be selected. One that is named always may. */
  scope?: Scope | undefined;
  shard?: Shard | undefined;
  /** The version or tag to take, even if it is held. It needs exactly one package, by name. */
  to?: string | undefined;
}

export interface Selected {
  package: Package;
  /** For an attribute. */
  sharing: Sharing | undefined;
}

/** Something was asked for that the tree does not have. */
export class SelectionError extends Error {}

function isSame(one: string | undefined, other: string): boolean {
  return one?.toLowerCase() === other.toLowerCase();
}

/** All packages under a path, and the deepest one around it. */
function atPath(root: string, all: readonly PackageFacts[], written: string): (facts: PackageFacts) => boolean {
  const path = posix.normalize(posix.isAbsolute(written) ? posix.relative(root, written) : written).replace(/\/$/, '');
  const around = all.map(({ folder }) => folder).filter((folder) => folder && isAt(path, folder));
  const deepest = around.sort().at(-1);
  return ({ folder }) => path === '.' || isAt(folder, path) || folder === deepest || fits(path, folder);
}

function having(all: PackageFacts[], wanted: (facts: PackageFacts) => boolean, complaint: string): PackageFacts[] {
  const found = all.filter(wanted);
  if (found.length === 0) throw new SelectionError(complaint);
  return found;
}

async function byDescription(tree: WorkTree, ownership: Ownership, selection: Selection): Promise<PackageFacts[]> {
  const { maintainers = [], teams = [], paths = [], scope } = selection;
  if (maintainers.length + teams.length + paths.length === 0) return [];
  const all = await ownership.everyPackage(scope);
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

/** People name a Python module without its set. A name that is far from every other gets no guess. */
async function hintFor(ownership: Ownership, name: string): Promise<string> {
  const module = `python3Packages.${name}`;
  if (await ownership.attribute(module)) return `; the nearest name is ${module}`;
  const near: string | undefined = closest(name, await ownership.names());
  return near && distance(name, near) <= name.length / 2 ? `; the nearest name is ${near}` : '';
}

async function byName(ownership: Ownership, names: readonly string[]): Promise<PackageFacts[]> {
  const own = await ownership.packages(names);
  const found: PackageFacts[] = [];
  for (const name of names) {
    const facts = own.get(name) ?? (await ownership.attribute(name));
    if (!facts) throw new SelectionError(`there is no package ${name}${await hintFor(ownership, name)}`);
    found.push(facts);
  }
  return found;
}

async function everyPackage(ownership: Ownership, scope: Scope | undefined, shard: Shard): Promise<PackageFacts[]> {
  if (scope === 'all') return ownership.everyPackage(scope);
  const names = (await ownership.names()).filter((name) => isInShard(name, shard));
  return [...(await ownership.packages(names)).values()];
}

/** Tells the layout's packages from the attributes, and finds the folder and file of each. */
async function place(tree: WorkTree, ownership: Ownership, found: readonly PackageFacts[]): Promise<Selected[]> {
  const folders = await (await ownership.reader).find(found.map(({ name }) => name));
  const isOwn = (index: number): boolean => folders[index] === found[index]?.folder;
  const files = found.filter(({ folder }, index) => folder && !isOwn(index)).map(({ folder }) => folder);
  const around = await ownership.foldersOf([...new Set(files)]);
  const packages = found.map((facts, index): Package => {
    const { name, folder, version, maintainers, teams } = facts;
    const common = { name, version, maintainers, teams, ...(isOrphan(facts) && { isOrphan: true }) };
    if (isOwn(index)) {
      const file = entryFilesOf(tree.config.layout, folder).find((path) => kindAt(tree.files, path));
      return { ...common, folder, file: file ?? folder };
    }
    return {
      ...common,
      isAttribute: true,
      file: folder,
      folder: around.get(folder) ?? homeOf(tree.files, name, folder),
    };
  });
  const sharing = sharingAmong(packages);
  return packages.map((pkg) => ({ package: pkg, sharing: sharing.get(pkg.name) }));
}

/** Sorted by name. Throws `SelectionError`. */
export async function selectPackages(tree: WorkTree, selection: Selection): Promise<Selected[]> {
  const { names = [], maintainers, teams, paths, scope, shard = WHOLE, to } = selection;
  if (to !== undefined && (names.length !== 1 || [maintainers, teams, paths].some((list) => list?.length)))
    throw new SelectionError('a version can be asked for only with the name of exactly one package');
  if (to !== undefined && !/^\S{1,200}$/.test(to)) throw new SelectionError('the version asked for must be one word');
  const ownership = tree.map();
  const found = [names, maintainers, teams, paths].some((list) => list?.length)
    ? [...(await byName(ownership, names)), ...(await byDescription(tree, ownership, selection))]
    : await everyPackage(ownership, scope, shard);
  const distinct = distinctBy(found, ({ name }) => name);
  return (await place(tree, ownership, distinct))
    .filter(({ package: { name } }) => isInShard(name, shard))
    .sort((one, other) => (one.package.name < other.package.name ? -1 : 1));
}
