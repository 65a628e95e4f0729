import { foldersAbove, isPackageFolder } from '../../layout.ts';
import { askEach, kindAt, type Tree } from '../../tree.ts';
import type { Layout } from '../../types.ts';
import { type DataFile, flagOf, type Mapping, parseYaml, SharedFiles, validLogins } from '../logins/document.ts';
import { type Listing, loginOf } from '../logins/listing.ts';
import { existing, expectListings, pathsMatching } from '../logins/places.ts';
import type { LoginFormat } from '../logins/reader.ts';

interface Rule {
  key: string;
  /** The key with its macros written out. It need not end where a name does. */
  prefix: string;
  value: unknown;
}

interface Botmeta {
  file: DataFile;
  macros: Map<string, unknown>;
  /** The longest prefix first. */
  rules: Rule[];
  isQuiet: boolean;
}

/** Ansible's own repository has spelled these both ways. */
const FIELDS = { maintainers: ['maintainers'], ignored: ['ignore', 'ignored'], notified: ['notify', 'notified'] };

function interpret(file: DataFile): Botmeta {
  const data = file.mapping(parseYaml(file));
  const macros = new Map(Object.entries(file.mapping(data.macros, 'macros')));
  function expand(written: string, name: string): string {
    const text = macros.get(name);
    return typeof text === 'string' ? text : written;
  }
  const rules = Object.entries(file.mapping(data.files, 'files')).map(([key, value]) => ({
    key,
    prefix: key
      .trim()
      .replace(/\$(\w+)/g, expand)
      .replace(/\/{2,}/g, '/'),
    value,
  }));
  rules.sort((one, other) => other.prefix.length - one.prefix.length);
  return { file, macros, rules, isQuiet: flagOf(data.notifications) === false };
}

function wordsIn({ file, macros }: Botmeta, { key, value }: Rule, fields: readonly string[]): string[] {
  const entry: Mapping = typeof value === 'string' ? { maintainers: value } : file.mapping(value, 'files', key);
  const words = new Set(fields.flatMap((field) => file.words(entry[field], 'files', key, field)));
  // A macro may name others. The loop also visits what it adds, each once.
  for (const word of words) {
    if (!word.startsWith('$')) continue;
    const name = word.slice(1);
    if (!macros.has(name)) file.refuse(file.lineOf('files', key, word), `${word} is not among the macros`);
    for (const member of file.words(macros.get(name), 'macros', name)) words.add(member);
  }
  return [...words].filter((word) => !word.startsWith('$'));
}

function listingAt(botmeta: Botmeta, path: string): Listing {
  const { file, isQuiet } = botmeta;
  const rules = botmeta.rules.filter(({ prefix }) => path.startsWith(prefix));
  function loginsUnder(fields: readonly string[]): string[] {
    return rules.flatMap((rule) => validLogins(wordsIn(botmeta, rule, fields)));
  }
  for (const rule of rules) {
    // Passed over, it would leave someone their rights.
    const odd = wordsIn(botmeta, rule, FIELDS.ignored).find((word) => !loginOf(word));
    if (odd) file.refuse(file.lineOf('files', rule.key, odd), `${JSON.stringify(odd)} is ignored, but is no login`);
  }
  const ignored = new Set<string | undefined>(loginsUnder(FIELDS.ignored));
  const people = rules.map((rule) => file.people(wordsIn(botmeta, rule, FIELDS.maintainers), 'files', rule.key));
  const nearest = rules.find((_, index) => people[index]?.maintainers.length);
  return {
    maintainers: people
      .flatMap(({ maintainers }) => maintainers)
      .flatMap(({ login }) => (ignored.has(login) ? [] : { login, isQuiet })),
    unreachable: people.flatMap(({ unreachable }) => unreachable),
    notified: isQuiet ? [] : loginsUnder(FIELDS.notified).filter((login) => !ignored.has(login)),
    origin: () => nearest && { file: file.path, line: file.lineOf('files', nearest.key) },
  };
}

/** Ansible's `BOTMETA.yml`: each file is a package, maintained by those under every key that its path starts with. */
export function botmetaFormat(layout: Layout): LoginFormat {
  const { centralFile = '' } = layout;
  const shared = new SharedFiles(interpret);
  function isPackage(tree: Tree, path: string): boolean {
    if (path === centralFile || !isPackageFolder(layout, path)) return false;
    const folders = foldersAbove(path);
    return existing(tree, folders).length === folders.length && kindAt(tree, path) === 'file';
  }
  return {
    candidates: (tree) => pathsMatching(tree, layout, 'file'),
    // A new file is no package yet, and so pings those whose prefix it has.
    foldersOf(tree: Tree, paths: readonly string[]): Promise<(string | undefined)[]> {
      tree.expect?.([{ kind: 'file', path: centralFile }]);
      expectListings(tree, paths.filter((path) => isPackageFolder(layout, path)).flatMap(foldersAbove));
      return askEach(tree, paths, (path) => (isPackage(tree, path) ? path : undefined));
    },
    filesOf: () => [centralFile],
    listingOf: (tree, path) => (isPackage(tree, path) ? listingAt(shared.require(tree, centralFile), path) : undefined),
    listingOutside(tree: Tree, path: string): Listing | undefined {
      const listing = listingAt(shared.require(tree, centralFile), path);
      return listing.maintainers.length > 0 || listing.notified?.length ? listing : undefined;
    },
  };
}
