import { readFileSync } from 'node:fs';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { distinct, githubLoginsOf, maintainerNames } from '../../map/accounts.ts';
import { entryFilesOf, isNix, patternsOf } from '../../map/layout.ts';
import { ownerRuleOf, readOwners, rulesFor, skippedIn } from '../../map/readers/codeowners/owners-file.ts';
import { ask, kindAt } from '../../map/tree.ts';
import type { Origin, PackageFacts } from '../../map/types.ts';
import { decodeText } from '../../support/decode-text.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { typedPath } from '../find-root.ts';
import { openMap } from '../open-map.ts';
import type { OpenMap, SourceOptions } from '../open-repository.ts';
import { table } from '../table.ts';
import { UsageError } from '../usage-error.ts';
import { pingedLogins, withPingedOnly } from './pinged.ts';
import { describeMaintainers } from './read-packages.ts';

type Located = PackageFacts & { origin: Origin | null };

interface Found {
  /** The file that stands for what was asked about. */
  file: string;
  packages: Located[];
}

function fromRoot(root: string, typed: string): string {
  const path = relative(root, resolve(root, typed)).split(sep).join('/');
  if (path !== '..' && !path.startsWith('../') && !isAbsolute(path)) return path;
  throw new UsageError(`${typed} is outside the repository; paths count from its top folder, ${resolve(root)}`);
}

function fileFor({ tree, layout }: OpenMap, path: string): Promise<string> {
  return ask(tree, () => {
    if (kindAt(tree, path) !== 'directory') return path;
    return (
      entryFilesOf(layout, path).find((file) => kindAt(tree, file)) ??
      (isNix(layout) || layout.ownersFile ? posix.join(path, 'default.nix') : path)
    );
  });
}

async function locate({ ownership }: OpenMap, packages: Iterable<PackageFacts>, file?: string): Promise<Located[]> {
  const located: Located[] = [];
  for (const facts of packages)
    located.push({ ...facts, origin: (await ownership.origin(file ?? facts.folder)) ?? null });
  return located;
}

async function byName(map: OpenMap, name: string): Promise<Found | undefined> {
  const named = (await map.ownership.packages([name])).get(name);
  return named && { file: await fileFor(map, named.folder), packages: await locate(map, [named]) };
}

async function find(map: OpenMap, subject: string, options: SourceOptions): Promise<Found | undefined> {
  const { tree, layout, ownership } = map;
  const named = await byName(map, subject);
  if (named) return named;
  const path = fromRoot(options.repo, typedPath(subject, options));
  if (!(await ask(tree, () => kindAt(tree, path)))) {
    // The repository's own `programs/git` comes before a borrowed `git`. A pattern of Nix folders gives no such names.
    const hasLongNames = !isNix(layout) || patternsOf(layout).some(({ kind }) => kind !== 'folders');
    const [own, ...others] = hasLongNames
      ? (await ownership.names()).filter((name) =>
          [name, name.replace(/\.\w+$/, '')].some((each) => each.endsWith(`/${subject}`)),
        )
      : [];
    if (own !== undefined) return others.length === 0 ? byName(map, own) : undefined;
    const attribute = await ownership.attribute(subject);
    return attribute && { file: attribute.folder, packages: [{ ...attribute, origin: attribute.origin ?? null }] };
  }
  const file = await fileFor(map, path);
  const folder = (await ownership.foldersOf([file])).get(file);
  const around = await ownership.packagesIn(folder === undefined ? [] : [folder]);
  if (around.size > 0) return { file, packages: await locate(map, around.values()) };
  return { file, packages: await locate(map, (await ownership.maintainersOfFiles([file])).get(file) ?? [], file) };
}

function place({ file, line, borrowed }: Origin): string {
  return `${file}:${line}${borrowed ? ' (in the repository of layout.borrow)' : ''}`;
}

function rowsOf(located: Located, map: OpenMap): string[][] {
  const { name, version, teams, origin } = located;
  const told = pingedLogins(located, map).filter((login) => !maintainerNames(located).includes(login));
  return [
    ['Package', `${name} ${version ?? ''}`],
    ['Maintainers', describeMaintainers(located)],
    ...(told.length > 0 ? [['Also pinged', told.join(', ')]] : []),
    ...(teams.length > 0 ? [['Teams', teams.map((team) => team.name).join(', ')]] : []),
    ...(origin ? [['Declared at', place(origin)]] : []),
  ];
}

/** A folder that a pattern matches has a name even if no package is in it. */
async function hintFor({ layout, ownership }: OpenMap, subject: string): Promise<string> {
  const { nearNames } = await import('./near-names.ts');
  const names = await ownership.names();
  const [folder] = names.includes(subject) ? await (await ownership.reader).find([subject]) : [];
  if (folder !== undefined) {
    const entries = entryFilesOf(layout, folder).map((file) => posix.basename(file));
    return `The folder ${folder} has no ${entries.join(' or ')}. Give the path of a file in it, or name that file in layout.packages.`;
  }
  const near = [...(await ownership.packages(nearNames(subject, names))).keys()];
  return near.length > 0
    ? `Did you mean ${near.join(' or ')}?`
    : `For a package outside ${layout.packages.join(', ')}, give the path of its file.`;
}

export async function who(subject: string, options: SourceOptions): Promise<number> {
  const map = await openMap(options);
  const found = await find(map, subject, options);
  if (!found) {
    const hint = await hintFor(map, subject);
    const searched = options.repository ?? resolve(options.repo);
    printLines([`There is no package or path "${subject}" in ${searched}. ${hint}`], process.stderr);
    return 1;
  }
  const { file, packages } = found;
  const rules = rulesFor(await readOwners(map.tree, map.owners), file);
  printLines(skippedIn(rules), process.stderr);
  const rule = ownerRuleOf(rules, file);
  const origin = rule && { file: rule.file, line: rule.line };
  if (options.json) {
    printJson({ path: file, packages, owners: rule?.owners ?? [], ownersOrigin: origin ?? null });
    return 0;
  }
  const rows = packages.length > 0 ? packages.flatMap((each) => rowsOf(each, map)) : [['Maintainers', '(none found)']];
  if (rule) rows.push(['Owners', rule.owners.join(', ') || '(nobody)'], ['Owned at', place(rule)]);
  printLines(table(rows));
  return 0;
}

function readPaths(file: string): string[] {
  try {
    return decodeText(readFileSync(file === '-' ? 0 : file))
      .split(/\r\n?|\n/)
      .filter((line) => line.trim() !== '');
  } catch (error) {
    throw new UsageError(`--paths-from ${file}: it cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** Whom a change to each file would ping as maintainers. The paths count from the root, and need not exist. */
export async function whoOfPaths(file: string, options: SourceOptions): Promise<number> {
  const paths = new Map(readPaths(file).map((typed) => [typed, fromRoot(options.repo, typed)]));
  const map = await openMap(options);
  const found = await map.ownership.maintainersOfFiles([...paths.values()]);
  const rows = [...paths].map(([typed, path]) => {
    const packages = (found.get(path) ?? []).map((facts) => withPingedOnly(facts, map));
    const people = packages.flatMap(({ maintainers }) => maintainers);
    const logins = packages.flatMap(githubLoginsOf);
    return [
      typed,
      { maintainers: distinct(people).map(({ id }) => id), githubLogins: [...new Set(logins)].sort() },
    ] as const;
  });
  if (options.json) printJson({ files: Object.fromEntries(rows) });
  else printLines(table(rows.map(([path, { githubLogins }]) => [path, githubLogins.join(', ') || '(none found)'])));
  return 0;
}
