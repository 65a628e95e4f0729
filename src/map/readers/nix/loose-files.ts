import { posix } from 'node:path';
import { filterNames, lookUp, openSet, select, update } from '../../../nix/language/attrs.ts';
import { syntaxOf } from '../../../nix/language/evaluator.ts';
import { call } from '../../../nix/language/operators.ts';
import type { Expr, Attrs as SetLiteral } from '../../../nix/language/syntax/ast.ts';
import { excerptsOf } from '../../../nix/language/syntax/excerpts.ts';
import { Attrs, type Definition, Thunk, Unknown, type Value } from '../../../nix/language/values.ts';
import { memo } from '../../../support/memo.ts';
import { distinct } from '../../accounts.ts';
import { ENTRY_FILES, entryFilesOf } from '../../layout.ts';
import { NOT_AT_HAND } from '../../mounts.ts';
import type { PatchesOf } from '../../reader.ts';
import { ask, askEach, type Tree } from '../../tree.ts';
import type { Layout, PackageFacts } from '../../types.ts';
import { sorted } from '../logins/listing.ts';
import { changedSpans } from './attributes/changed-lines.ts';
import { AttributeFiles, isCollection, MOST_ENTRIES } from './attributes/files.ts';
import { bindingsAround, type Named, setsOf } from './attributes/references.ts';
import { factsOf, holderIn, IN_META, type Place, statementOf } from './package-facts.ts';
import type { PackageSet } from './package-set.ts';
import { filesForDetails, filesForMaintainers, prefetch } from './prefetch.ts';
import { audienceOf, fallbackLogins } from './text-logins.ts';

// Files outside the layout's packages: Python modules, NixOS modules, packages that all-packages.nix calls. A file
// whose attributes are not found is read without its caller. The answers are for pings alone.

/** A file with more lists than this is a collection, and a change to it concerns few of them. */
const MOST_LISTS = 3;
/** After these, the search for a file's attributes yields to a list in the file itself; after the most, it ends. */
const USUAL_TRIES = 4;
const MOST_TRIES = 10;
const SHARED_FILES = ['generic.nix', 'common.nix'];
const PYTHON_BUILDERS = ['buildPythonPackage', 'buildPythonApplication'];
const READ_ALONE = 'read without the code that uses it';
const AT_TOP: Place = { holder: [], key: 'maintainers' };

type Guess = Pick<PackageFacts, 'likely' | 'likelyLogins' | 'audience'>;

interface Finding {
  facts: PackageFacts;
  value: Value;
  place: Place;
}

/** The files that may say who maintains a path, in stages: each is fetched only if the one before says nothing. */
function candidatesFor(path: string): string[][] {
  function inFolder(folder: string, names: readonly string[]): string[] {
    return folder === '.' ? [] : names.map((name) => `${folder}/${name}`);
  }
  const folder = posix.dirname(path);
  const parent = posix.dirname(folder);
  const isNix = path.endsWith('.nix');
  const entries = inFolder(folder, ENTRY_FILES);
  const above = [parent, ...(isNix ? [] : [posix.dirname(parent)])].flatMap((at) => inFolder(at, ENTRY_FILES));
  const further = [...inFolder(folder, SHARED_FILES), ...above];
  // A module's manual is beside it, under the same name.
  return isNix || path.endsWith('.md') ? [[path.replace(/\.md$/, '.nix')], entries, further] : [entries, further];
}

function namesSomeone({ bindings }: SetLiteral): boolean {
  return ['maintainers', 'teams'].some((name) =>
    bindings.get(name)?.value.kind.match(/^(list|with|binary|select|var|if|call|let)$/),
  );
}

function namesSeveral(source: string): boolean {
  return (source.match(/\b(maintainers|teams) =/g)?.length ?? 0) > 1;
}

function hasPeople({ facts }: Finding): boolean {
  return facts.maintainers.length > 0 || facts.audience !== undefined;
}

function findingOf(set: PackageSet, file: string, value: Value, place: Place): Finding {
  const isEntry = [...ENTRY_FILES, ...SHARED_FILES].includes(posix.basename(file));
  const folder = isEntry ? posix.dirname(file) : file;
  return { facts: factsOf(set, value, place, posix.basename(folder, '.nix'), folder), value, place };
}

/** The lists in a file, each read without what it is passed to. Undefined for a collection. */
function listsIn(set: PackageSet, file: string, source: string, scope: Attrs): Finding[] | undefined {
  const syntax = /maintainers|teams/.test(source) ? syntaxOf(source, file) : undefined;
  const excerpts = syntax && !(syntax instanceof Unknown) ? excerptsOf(syntax, namesSomeone, MOST_LISTS) : [];
  if (excerpts.length > MOST_LISTS) return undefined;
  return excerpts.map((excerpt) => readAlone(set, file, excerpt, scope));
}

function readAlone(set: PackageSet, file: string, excerpt: Expr, scope: Attrs): Finding {
  const value = set.evaluator.budget.run(() => call(set.evaluator.evaluateSyntax(excerpt, file), scope));
  const part = findingOf(set, file, value, AT_TOP);
  Object.assign(part.facts, { complete: false, reason: part.facts.reason ?? READ_ALONE });
  return part;
}

/** Any argument but `lib` may mean something else in a file's own set. */
function onlyLib(set: PackageSet): Attrs {
  return filterNames(set.pkgs, (name) => name === 'lib');
}

/** The lists written in the changed entries of a file, for where no attribute leads to them. */
function listsOfEntries(set: PackageSet, file: string, syntax: Expr, chains: readonly Named[][]): Finding[] {
  const excerpts = set.evaluator.budget.run(() => {
    const own = new Set(chains.flatMap((chain) => setsOf(chain.at(-1) as Named)));
    return excerptsOf(syntax, (literal) => own.has(literal) && namesSomeone(literal), MOST_ENTRIES);
  });
  if (excerpts instanceof Unknown || excerpts.length > MOST_ENTRIES) return [];
  return excerpts.map((excerpt) => readAlone(set, file, excerpt, onlyLib(set)));
}

/** What one file says, or undefined if it is not there or says nothing. May throw `NotFetched`. */
function findingsIn(set: PackageSet, file: string): Finding[] | undefined {
  const { evaluator, pkgs } = set;
  const { budget } = evaluator;
  const source = evaluator.readFile(file);
  if (source instanceof Unknown) return undefined;
  const scope = update(
    pkgs,
    openSet('packages', (name) =>
      PYTHON_BUILDERS.includes(name) ? new Thunk(() => select(select(pkgs, 'python3Packages'), name)) : undefined,
    ),
  );
  const whole = findingOf(set, file, budget.run(() => set.callFile(file, scope)) ?? null, IN_META);
  if (hasPeople(whole)) return [whole];

  // Its builder may come from a package set that is not in scope; the list can be read without it.
  const parts = listsIn(set, file, source, scope);
  if (!parts) return [];
  if (parts.some(hasPeople)) return parts.filter(hasPeople);
  if (whole.facts.complete && budget.run(() => holderIn(whole.value, IN_META)) instanceof Attrs) return [whole];
  return parts.length > 0 ? parts.slice(0, 1) : undefined;
}

/** A module may keep its `meta` inside `config`, or pass its maintainers to an import. Those found there are likely. */
export function withModuleGuess(set: PackageSet, layout: Layout, module: Value, facts: PackageFacts): PackageFacts {
  const hasParts = set.evaluator.budget.run(
    () =>
      holderIn(module, IN_META) === null && ['config', 'imports'].some((name) => lookUp(module, name) !== undefined),
  );
  if (hasParts !== true) return facts;
  const guess = guessIn(set, layout, facts.folder);
  const reason = 'its maintainers are not in a meta at the top of the module';
  return guess ? { ...facts, complete: false, reason, ...guess } : facts;
}

/** The people in the lists of a package's own file, each read by itself. */
function guessIn(set: PackageSet, layout: Layout, folder: string): Guess | undefined {
  const found = entryFilesOf(layout, folder).flatMap((file) => findingsIn(set, file) ?? []);
  const likely = distinct(found.flatMap(({ facts }) => facts.maintainers));
  const logins = sorted(found.flatMap(({ facts }) => facts.audience?.also ?? []));
  const likelyLogins = sorted([...logins, ...found.flatMap(({ facts }) => facts.logins ?? [])]);
  // A list that cannot be read still names someone.
  const isUnread = found.some(({ place, facts }) => place === AT_TOP && facts.reason !== READ_ALONE);
  if (likely.length + likelyLogins.length === 0 && !isUnread) return undefined;
  return {
    ...(likely.length > 0 && { likely }),
    ...(likelyLogins.length > 0 && { likelyLogins }),
    ...(logins.length > 0 && { audience: audienceOf(logins) }),
  };
}

/**
 * Outside nixpkgs, a package is often made by a function that only the repository's own caller supplies. Those whom
 * its file names are then shown and pinged.
 */
export function withListGuess(set: PackageSet, layout: Layout, read: PackageFacts): PackageFacts {
  // A `config` behind `mkIf` or `mkMerge` has no `meta` that could be selected.
  const seemsOrphaned = read.complete && read.maintainers.length === 0 && layout.maintainersAt?.startsWith('config.');
  const hidden = seemsOrphaned && guessIn(set, layout, read.folder);
  const reason = `its maintainers are not at ${layout.maintainersAt}`;
  const facts = hidden ? { ...read, complete: false, reason, ...hidden } : read;
  if (facts.complete || facts.logins) return facts;
  const knowsSome = facts.maintainers.length > 0 || facts.likely || facts.audience;
  const guessed = knowsSome ? facts : { ...facts, ...guessIn(set, layout, facts.folder) };
  const lacksList = facts.reason?.includes(NOT_AT_HAND);
  const sources = lacksList ? entryFilesOf(layout, facts.folder).map((file) => set.evaluator.readFile(file)) : [];
  const likelyLogins = sorted([
    ...(guessed.likelyLogins ?? []),
    ...(guessed.likely ?? []).map(({ login }) => login),
    ...sources.flatMap((source) => (source instanceof Unknown ? [] : fallbackLogins(source))),
  ]);
  return likelyLogins.length > 0 ? { ...guessed, likelyLogins } : guessed;
}

export class LooseFiles {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #set: PackageSet;
  readonly #attributes: AttributeFiles;

  constructor(tree: Tree, layout: Layout, set: PackageSet) {
    this.#tree = tree;
    this.#layout = layout;
    this.#set = set;
    this.#attributes = new AttributeFiles(tree, set);
  }

  /** By path, for those that have any. In a file of many packages, a patch says which are meant. */
  async factsOf(paths: readonly string[], patchesOf?: PatchesOf): Promise<Map<string, PackageFacts[]>> {
    const found = await this.#search(paths, (findings) => findings.map(({ facts }) => facts));
    if (!patchesOf) return found;
    const shared = await askEach(this.#tree, paths, (path) => {
      const source = path.endsWith('.nix') ? this.#set.evaluator.readFile(path) : undefined;
      if (typeof source !== 'string') return [];
      const count = found.get(path)?.length;
      const isShared = count === 0 ? namesSeveral(source) : (count ?? 0) > 1;
      return isShared || (this.#attributes.covers(path) && isCollection(path, source)) ? [{ path, source }] : [];
    });
    const collections = shared.flat();
    if (collections.length === 0) return found;
    const patches = await patchesOf(collections.map(({ path }) => path));
    await askEach(this.#tree, collections, ({ path, source }) => {
      const patch = patches.get(path);
      const isEvaluated = found.get(path)?.some(({ complete }) => complete) ?? false;
      const entries = patch === undefined ? [] : this.#changedEntries(path, source, patch, isEvaluated);
      if (entries.length > 0)
        found.set(
          path,
          entries.map(({ facts }) => facts),
        );
    });
    return found;
  }

  /** The path may be a folder. */
  async statementOf(path: string): Promise<Definition | Unknown | undefined> {
    const isFolder = !path.endsWith('.nix') && (await ask(this.#tree, () => this.#tree.list(path))) !== undefined;
    const file = isFolder ? `${path}/default.nix` : path;
    const first = (await this.#search([file], (findings) => findings)).get(file)?.[0];
    return first && ask(this.#tree, () => this.#set.evaluator.budget.run(() => statementOf(first.value, first.place)));
  }

  /** Where the file as a whole has been evaluated, a list read alone would say less. */
  #changedEntries(file: string, source: string, patch: string, isEvaluated: boolean): Pick<Finding, 'facts'>[] {
    const { budget } = this.#set.evaluator;
    const syntax = budget.run(() => syntaxOf(source, file));
    if (syntax instanceof Unknown) return [];
    const chains = budget.run(() => bindingsAround(syntax, changedSpans(source, patch)));
    if (chains instanceof Unknown) return [];
    const entries = this.#attributes.covers(file) ? this.#attributes.inBindings(file, chains) : [];
    return entries?.length === 0 && !isEvaluated ? listsOfEntries(this.#set, file, syntax, chains) : (entries ?? []);
  }

  /** The text of a file that may be a part of the repository's own package set. */
  #packageText(file: string): string | undefined {
    const source = this.#attributes.covers(file) ? this.#set.evaluator.readFile(file) : undefined;
    return source instanceof Unknown ? undefined : source;
  }

  /** Each try after the first has cost a remote tree a request. */
  #findingsIn(file: string, tries: number): Finding[] | undefined {
    const source = this.#packageText(file);
    if (source === undefined) return findingsIn(this.#set, file);
    if (isCollection(file, source)) return [];
    if (tries > USUAL_TRIES) {
      const written = listsIn(this.#set, file, source, onlyLib(this.#set)) ?? [];
      if (written.some(hasPeople)) return written.filter(hasPeople);
      if (tries > MOST_TRIES)
        return [findingOf(this.#set, file, new Unknown('it takes too many requests to read'), IN_META)];
    }
    const attributes = this.#attributes.inFile(file, source);
    const known = attributes.filter(({ facts }) => facts.complete || facts.maintainers.length > 0);
    if (known.length > 0) return known.map((each) => ({ ...each, place: IN_META }));
    // A file that describes a package of its own does not belong to the one beside it.
    return findingsIn(this.#set, file) ?? (/\bmeta =/.test(source) && /\bdescription =/.test(source) ? [] : undefined);
  }

  async #search<Kept>(paths: readonly string[], keep: (findings: Finding[]) => Kept): Promise<Map<string, Kept>> {
    const byPath = new Map<string, Kept>();
    const byFile = new Map<string, Kept | undefined>();
    // The tables of licences are read for labels, and on the way to many a package.
    const tables = paths.some((path) => path.endsWith('.nix'))
      ? filesForDetails(this.#layout, { platforms: false })
      : [];
    const likely = [...paths.flatMap((path) => candidatesFor(path).flat()), ...tables];
    this.#tree.expect?.(likely.map((path) => ({ kind: 'file', path })));
    for (const path of paths) this.#attributes.expect(path);
    for (const stage of [0, 1, 2]) {
      const open = paths.filter((path) => !byPath.has(path));
      const files = open.flatMap((path) => candidatesFor(path)[stage] ?? []);
      if (files.length > 0) await prefetch(this.#tree, [...filesForMaintainers(this.#layout), ...files]);
      const tries = new Map<string, number>();
      await askEach(this.#tree, open, (path) => {
        const tried = (tries.get(path) ?? 0) + 1;
        tries.set(path, tried);
        for (const file of candidatesFor(path)[stage] ?? []) {
          const kept = memo(byFile, file, () => {
            const findings = this.#findingsIn(file, tried);
            return findings && keep(findings);
          });
          if (kept) return void byPath.set(path, kept);
        }
      });
    }
    return byPath;
  }
}
