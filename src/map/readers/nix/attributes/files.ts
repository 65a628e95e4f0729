import { posix } from 'node:path';
import { definitionOf, namesOf, singleton, update } from '../../../../nix/language/attrs.ts';
import { Attrs, type Definition, Unknown, type Value } from '../../../../nix/language/values.ts';
import { type Tree, tryEach, type Wanted } from '../../../tree.ts';
import type { PackageFacts } from '../../../types.ts';
import { ALL_PACKAGES } from '../model/nixpkgs.ts';
import { factsOf, IN_META } from '../package-facts.ts';
import type { PackageSet } from '../package-set.ts';
import { likelyForCallers } from '../toolchains.ts';
import { attributeName, kindOf, positionOf, valueAt } from './paths.ts';
import type { Named } from './references.ts';
import { likelyCallers, type Route, RouteFinder, type Routes, stemOf } from './routes.ts';

// From a file to the derivations that it defines. One counts if its `meta.position` is in the file, as in Nix, or else
// if the file is called for it and gives its name, version or source.

export interface Attribute {
  facts: PackageFacts;
  value: Value;
}

interface Reached {
  route: Route;
  value: Value;
}

/** With more lists of people or calls of other files, nobody is concerned by the file as a whole. */
const MOST_LISTS = 12;
const MOST_CALLS = 40;
/** Looked at in one set, at each depth. Where one file makes more, they share their people. */
const MOST_MEMBERS = [100, 100, 4, 4, 4];
/** A change to more entries is tree-wide. */
export const MOST_ENTRIES = 100;

/** Only such a file is worth a search among the members of sets. */
const BUILDS = /\b(meta|mk\w*Derivation|runCommand\w*|symlinkJoin|build[A-Z]\w+ [r({])/;

/** Pings do not need it, and it may cost a remote tree several requests. */
const NO_VERSION = singleton('version', null);

export function isCollection(file: string, source: string): boolean {
  const count = (pattern: RegExp): number => source.match(pattern)?.length ?? 0;
  return (
    file.startsWith('pkgs/top-level/') ||
    count(/\b(maintainers|teams) =(?! \[ \])/g) > MOST_LISTS ||
    count(/\bcallPackages? \.\.?\//g) > MOST_CALLS
  );
}

/** Every question may throw `NotFetched`. */
export class AttributeFiles {
  readonly #tree: Tree;
  readonly #set: PackageSet;
  readonly #routes: RouteFinder;
  #hasOwnSet: boolean | undefined;

  constructor(tree: Tree, set: PackageSet) {
    this.#tree = tree;
    this.#set = set;
    this.#routes = new RouteFinder(tree, set);
  }

  /** Whether the file may be a part of this repository's own package set. */
  covers(file: string): boolean {
    if (!/^pkgs\/.*\.nix$/.test(file)) return false;
    this.#hasOwnSet ??= this.#set.isOwn && this.#set.evaluator.isFile(ALL_PACKAGES);
    return this.#hasOwnSet;
  }

  /** Lets a remote tree fetch, along with a file, what the search for its attributes will read. */
  expect(path: string): void {
    if (!this.#set.isOwn || !path.startsWith('pkgs/')) return;
    const folder = posix.dirname(path);
    // It may be called by a listing of its folders.
    const listed = path.endsWith('/default.nix')
      ? []
      : [folder, ...(path.endsWith('/package.nix') ? [posix.dirname(folder)] : [])];
    this.#tree.expect?.([
      ...likelyForCallers(likelyCallers(path), stemOf(path)),
      ...listed.map((each): Wanted => ({ kind: 'directory', path: each })),
    ]);
  }

  /** Each step is taken only if those before find nothing, as it may cost a remote tree more requests. */
  inFile(file: string, source: string): Attribute[] {
    const quick = this.#routes.routesTo(file, false);
    const all = (): Routes => this.#routes.routesTo(file, true);
    const widths = BUILDS.test(source) ? MOST_MEMBERS : [];
    const steps: (() => Reached[])[] = [
      () => this.#reach(quick.direct, widths),
      () => this.#reach(quick.named),
      () => this.#reach(all().direct, widths),
      () => this.#reach([...all().named, ...all().near]),
      () => (widths.length > 0 ? this.#reach(all().near, widths) : []),
      () => this.#reach(this.#routes.variantsOf(all().direct)),
    ];
    for (const step of steps) {
      const placed = tryEach(this.#tree, step(), (each) =>
        positionOf(this.#set, each.value)?.file === file ? [each] : [],
      );
      if (placed.some((some) => some.length > 0)) return this.#attributes(placed.flat(), file);
    }
    const made = tryEach(this.#tree, this.#reach(all().direct), (each) =>
      this.#isMadeIn(each.value, file) ? [each] : [],
    );
    return this.#attributes(made.flat(), file);
  }

  /** The entries of a collection that these bindings define. Undefined for too many. */
  inBindings(file: string, chains: readonly Named[][]): Attribute[] | undefined {
    const { direct, related } = this.#routes.routesTo(file, true);
    const entries = tryEach(this.#tree, chains, (chain) => this.#entryAt([...related, ...direct], chain, file)).flat();
    return entries.length > MOST_ENTRIES ? undefined : this.#attributes(entries, file);
  }

  /** The derivation that the innermost binding of a chain defines, if it is one. */
  #entryAt(sets: readonly Route[], chain: readonly Named[], file: string): Reached[] {
    const [name, binding] = chain.at(-1) as Named;
    const outer = chain.slice(0, -1).map(([each]) => each);
    const isInside = (place: Definition | Unknown | undefined): boolean =>
      !(place instanceof Unknown) &&
      place?.file === file &&
      place.binding.start >= binding.start &&
      place.binding.start < binding.end;
    for (const set of sets) {
      for (let from = 0; from <= outer.length; from++) {
        const route = [...set, ...outer.slice(from)];
        const holder = valueAt(this.#set, route);
        if (!(holder instanceof Attrs) || this.#isDerivation(holder)) continue;
        const written = this.#set.evaluator.budget.run(() => definitionOf(holder, name));
        // Without this, the argument `openssl = …` of some call would be taken for the package `openssl`.
        if (!isInside(written) && written !== undefined && (written instanceof Unknown || written.file === file))
          continue;
        const value = valueAt(this.#set, [name], holder);
        if (this.#isDerivation(value) && (isInside(written) || isInside(positionOf(this.#set, value))))
          return [{ route: [...route, name], value }];
      }
    }
    return [];
  }

  /** The derivations at these routes, and so many of each level of the sets there. */
  #reach(routes: readonly Route[], [width, ...deeper]: readonly number[] = []): Reached[] {
    return tryEach(this.#tree, routes, (route): Reached[] => {
      const value = valueAt(this.#set, route);
      if (this.#isDerivation(value)) return [{ route, value }];
      if (width === undefined || !(value instanceof Attrs)) return [];
      const isDeep = deeper.length < MOST_MEMBERS.length - 2;
      if (isDeep && kindOf(this.#set, value) !== 'set') return [];
      const names = this.#set.evaluator.budget.run(() => namesOf(value));
      if (names instanceof Unknown) return [];
      return this.#reach(
        names.slice(0, width).map((name) => [...route, name]),
        deeper,
      );
    }).flat();
  }

  #isMadeIn(value: Value, file: string): boolean {
    const isIn = (name: string): boolean => definitionOf(value, name)?.file === file;
    return this.#set.evaluator.budget.run(() => ['meta', 'pname', 'version', 'name', 'src'].some(isIn)) === true;
  }

  #isDerivation(value: Value): boolean {
    return valueAt(this.#set, ['type'], value) === 'derivation';
  }

  /** One for each group of people, under its shortest name. */
  #attributes(reached: readonly Reached[], file: string): Attribute[] {
    const all = tryEach(this.#tree, reached, ({ route, value }) => ({
      facts: factsOf(
        this.#set,
        this.#tree.fetch ? update(value, NO_VERSION) : value,
        IN_META,
        attributeName(route),
        file,
      ),
      value,
    }));
    const groups = new Map<string, Attribute>();
    for (const attribute of all.sort((one, other) => one.facts.name.length - other.facts.name.length)) {
      const { maintainers, complete } = attribute.facts;
      const key = `${complete} ${maintainers.map(({ id }) => id)}`;
      if (!groups.has(key)) groups.set(key, attribute);
    }
    return [...groups.values()];
  }
}
