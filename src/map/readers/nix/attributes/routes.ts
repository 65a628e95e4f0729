import { posix } from 'node:path';
import { syntaxOf } from '../../../../nix/language/evaluator.ts';
import type { Bindings, Expr } from '../../../../nix/language/syntax/ast.ts';
import { lastName } from '../../../../nix/language/syntax/syntax.ts';
import { Unknown } from '../../../../nix/language/values.ts';
import { distinctBy } from '../../../../support/distinct.ts';
import { memo } from '../../../../support/memo.ts';
import { type Tree, tryEach } from '../../../tree.ts';
import { ALL_PACKAGES } from '../model/nixpkgs.ts';
import type { PackageSet } from '../package-set.ts';
import { type Reference, referencesIn } from './references.ts';

// Guesses at the attribute paths that lead to a file, from the few files that may call it. A wrong one costs only time.

export type Route = readonly string[];

export interface Routes {
  /** Where the file itself is called. */
  direct: Route[];
  /** Its own name, in each set that may hold it. */
  named: Route[];
  /** Where a file beside or above it is called. */
  near: Route[];
  /** Sets that are named like one of its folders: `python3Packages` for `python-modules`. */
  related: Route[];
}

const TOP_LEVEL = posix.dirname(ALL_PACKAGES);
/** A folder from which one file calls more is a category, such as `development/libraries`. */
const MOST_NEIGHBOURS = 12;
const MOST_CALLERS = 12;
const MOST_SETS = 16;
const MOST_ROUTES = 100;

function firstWord(name: string): string {
  return /^[A-Za-z][a-z]*/.exec(name)?.[0].toLowerCase() ?? '';
}

/** Nearest first, down to `pkgs/kde`. */
function foldersAbove(file: string): string[] {
  const steps = file.split('/').slice(0, -1);
  return steps.map((_, index) => steps.slice(0, steps.length - index).join('/')).slice(0, -1);
}

/** The name that a file's package would usually have. */
export function stemOf(file: string): string {
  return posix.basename(/\/(default|package)\.nix$/.test(file) ? posix.dirname(file) : file, '.nix');
}

function wordsOf(file: string): Set<string> {
  return new Set(file.split(/[/-]/).slice(1).map(firstWord));
}

function listsFor(file: string): string[] {
  return [...wordsOf(file)].map((word) => `${TOP_LEVEL}/${word}-packages.nix`);
}

/** Those that its path alone suggests. */
export function likelyCallers(file: string): string[] {
  return [...listsFor(file), ...foldersAbove(file).map((folder) => `${folder}/default.nix`)];
}

function distinctRoutes(routes: readonly Route[]): Route[] {
  return distinctBy(routes, (route) => route.join('\0')).slice(0, MOST_ROUTES);
}

/** Outer names may belong to a `let`, and inner ones to the arguments of a call. */
function routesFrom(sets: readonly Route[], names: readonly string[]): Route[] {
  const tails = names.length === 0 ? [[]] : [...names.map((_, index) => names.slice(index)), names.slice(0, 1)];
  return sets.flatMap((set) => tails.map((tail) => [...set, ...tail]));
}

function bindingsOf(node: Expr): Bindings | undefined {
  if (node.kind === 'attrs') return node.bindings;
  return 'body' in node ? bindingsOf(node.body) : undefined;
}

/** `a` in `(a.override { }).b`. */
function headOf(node: Expr): string | undefined {
  if (node.kind === 'call') return headOf(node.callee);
  if (node.kind === 'select') return headOf(node.target);
  return node.kind === 'var' ? node.name : undefined;
}

function isEntered(bindings: Bindings, node: Expr | undefined, depth: number): boolean {
  if (!node || depth > 3) return false;
  if (node.kind === 'var') return isEntered(bindings, bindings.get(node.name)?.value, depth + 1);
  if (node.kind !== 'call') return false;
  const callee = lastName(node.callee.kind === 'call' ? node.callee.callee : node.callee);
  if (callee === 'dontRecurseIntoAttrs') return isEntered(bindings, node.argument, depth + 1);
  return callee?.startsWith('recurseIntoAttrs') ?? false;
}

/** By their first word. Of sets whose names differ only in a version, the shortest name stands for all. */
function setsIn(bindings: Bindings): Map<string, string[]> {
  const entered = [...bindings.keys()].filter((name) => isEntered(bindings, bindings.get(name)?.value, 0));
  const usual = [...bindings.keys()].filter((name) => /^[a-z]+(Packages|Plugins|Extensions|Scripts)$/.test(name));
  const families = new Map<string, string>();
  for (const name of [...entered.sort((one, other) => one.length - other.length), ...usual])
    memo(families, name.replace(/[\d_]/g, ''), () => name);
  const byWord = new Map<string, string[]>();
  for (const name of families.values()) memo(byWord, firstWord(name), () => []).push(name);
  return byWord;
}

export class RouteFinder {
  readonly #tree: Tree;
  readonly #set: PackageSet;
  readonly #references: Map<string, Map<string, Reference[]>> = new Map();
  #bindings: Bindings | undefined;
  #sets: Map<string, string[]> | undefined;

  constructor(tree: Tree, set: PackageSet) {
    this.#tree = tree;
    this.#set = set;
  }

  /** May throw `NotFetched`. Only a thorough search reads the files beside this one, which may call it too. */
  routesTo(file: string, isThorough: boolean): Routes {
    if (file === ALL_PACKAGES) return { direct: [[]], named: [], near: [], related: [] };
    this.#sets ??= setsIn(this.#topLevel());
    const stem = stemOf(file);
    const words = wordsOf(file);
    const lists = (this.#referencesIn(ALL_PACKAGES).get(TOP_LEVEL) ?? []).filter((list) =>
      words.has(firstWord(posix.basename(list.file))),
    );
    const alike = lists.map(({ names }) => names[0] ?? '').filter((name) => words.has(name));
    const related = [...[...words].flatMap((word) => this.#sets?.get(word) ?? []), ...alike].map((name) => [name]);
    const found: Routes = { direct: [], named: related.map((set) => [...set, stem]), near: [], related };

    // Each file that may call this one, with the sets that it may define.
    const callers = new Map<string, Route[]>([[ALL_PACKAGES, [[]]]]);
    for (const list of [...listsFor(file), ...lists.map((each) => each.file)]) {
      const sets = related.filter(([name = '']) => firstWord(name) === firstWord(posix.basename(list)));
      if (sets.length > 0 && list !== ALL_PACKAGES) callers.set(list, sets);
    }
    tryEach(this.#tree, callers, ([caller, sets]) => {
      for (const { file: target, names } of this.#referencesNear(caller, file)) {
        const routes = routesFrom(sets, names).slice(0, MOST_ROUTES);
        if (target === file) found.direct.push(...routes);
        else {
          found.near.push(...routes);
          found.named.push(...routes.map((set) => [...set, stem]));
          // With `inherit (callPackage ./file { }) name`, what the file defines lands in the caller's own set.
          const isRead = callers.size < MOST_CALLERS && (isThorough || target.endsWith('/default.nix'));
          const defined = isRead ? memo(callers, target, () => [...sets, ...related]) : undefined;
          if (defined && defined.length < MOST_SETS) defined.unshift(...routes);
        }
      }
    });
    const [direct, named, near] = [found.direct, found.named, found.near].map(distinctRoutes);
    return { direct, named, near, related } as Routes;
  }

  /** The names at the top that are made from one of these. */
  variantsOf(routes: readonly Route[]): Route[] {
    const names = new Set(routes.flatMap((route) => (route.length === 1 ? route : [])));
    if (names.size === 0) return [];
    return distinctRoutes(
      [...this.#topLevel()].flatMap(([name, { value }]) => (names.has(headOf(value) ?? '') ? [[name]] : [])),
    );
  }

  #topLevel(): Bindings {
    if (this.#bindings) return this.#bindings;
    const root = syntaxOf(this.#textOf(ALL_PACKAGES), ALL_PACKAGES);
    this.#bindings = (root instanceof Unknown ? undefined : bindingsOf(root)) ?? new Map();
    return this.#bindings;
  }

  #referencesNear(caller: string, file: string): Reference[] {
    const byFolder = this.#referencesIn(caller);
    return foldersAbove(file).flatMap((folder) => {
      const all = (byFolder.get(folder) ?? []).filter((each) => each.file !== caller);
      const isCategory = folder === TOP_LEVEL || new Set(all.map((each) => each.file)).size > MOST_NEIGHBOURS;
      return isCategory ? all.filter((each) => each.file === file) : all;
    });
  }

  #referencesIn(file: string): Map<string, Reference[]> {
    return memo(this.#references, file, () => {
      const source = this.#textOf(file);
      const found = this.#set.evaluator.budget.run(() => referencesIn(source, file));
      return found instanceof Unknown ? new Map() : found;
    });
  }

  #textOf(file: string): string {
    const source = this.#set.evaluator.readFile(file);
    return source instanceof Unknown ? '' : source;
  }
}
