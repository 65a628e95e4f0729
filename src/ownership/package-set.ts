import { posix } from 'node:path';
import { attrsOf, lookUp, namesOf, select, update } from '../nix/attrs.ts';
import { Evaluator } from '../nix/evaluator.ts';
import { apply, equal } from '../nix/operators.ts';
import { asList, asString, known, primop } from '../nix/primop.ts';
import { Attrs, force, type Lazy, PartialList, Path, Thunk, Unknown, type Value } from '../nix/values.ts';
import { BUILDERS } from './model/builders.ts';
import { LIB } from './model/lib.ts';
import { STDENV } from './model/stdenv.ts';
import { entryFilesOf, type PackageFolders } from './package-folders.ts';
import { type EntryKind, type Tree, UnreadableFile } from './tree.ts';
import type { Layout } from './types.ts';

export const ALL_PACKAGES = 'pkgs/top-level/all-packages.nix';
const BY_NAME = 'pkgs/by-name/';
/** The layers of nixpkgs below by-name, each a function of the package set. */
const HELPER_FILES = ['pkgs/build-support/trivial-builders/default.nix', 'pkgs/stdenv/adapters.nix'];
const EMPTY = attrsOf([]);

function openSet(get: (name: string) => Lazy | undefined): Attrs {
  return new Attrs(get, () => new Unknown('the names of all packages are not listed'));
}

export function orUnknown<Result>(read: () => Result): Result | Unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableFile) return new Unknown(error.message);
    throw error;
  }
}

/** The `pkgs` of one tree: every name is found, and every file read, only when evaluation asks for it. */
export class PackageSet {
  readonly evaluator: Evaluator;
  readonly #tree: Tree;
  readonly #lib: Value;
  readonly #pkgs: Attrs;
  readonly #topLevel: Thunk;

  constructor(tree: Tree, layout: Layout, folders: PackageFolders) {
    this.#tree = tree;
    this.evaluator = new Evaluator({ read: (path) => this.#read(path), list: (path) => this.#list(path) });
    const root = new Path('');
    const unknown = primop((what) => new Unknown(`${asString(what)} needs real Nix`));
    const lib = this.#model(LIB, {
      root,
      maintainerList: new Path(layout.maintainerList),
      teamList: new Path(layout.teamList),
      syncedTeams: new Path(layout.syncedTeams),
      unique: primop((list) => this.#unique(force(list))),
    });
    const byName = openSet((name) => {
      const folder = folders.find(name);
      return folder === undefined
        ? undefined
        : new Thunk(() => this.#call(folder) ?? new Unknown(`${folder} has no package.nix`));
    });
    const helpers = HELPER_FILES.map((file): Lazy => new Thunk(() => this.#helpers(file))).reduce((upper, lower) =>
      update(lower, upper),
    );
    const below = update(helpers, byName);
    this.#topLevel = new Thunk(() => this.#allPackages(below));
    const declared = update(below, this.#topLevel);
    const pkgs = new Thunk(() => this.#pkgs);
    const stdenv = this.#model(STDENV, { lib, root, unknown });
    this.#lib = lib;
    this.#pkgs = update(declared, modelled(this.#model(BUILDERS, { lib, stdenv, pkgs, declared, root, unknown })));
  }

  /** The package whose folder this is. Nothing of it is kept, so that a whole map fits in little memory. */
  packageIn(folder: string): Value | undefined {
    const own = this.#call(folder);
    if (own === undefined || !folder.startsWith(BY_NAME)) return own;
    const redefined = lookUp(this.#topLevel, posix.basename(folder));
    return redefined === undefined ? own : force(redefined);
  }

  #call(folder: string): Value | undefined {
    for (const file of entryFilesOf(folder)) {
      const source = this.#read(file);
      if (source === undefined) continue;
      if (source instanceof Unknown) return source;
      return apply(select(this.#pkgs, 'callPackage'), this.evaluator.evaluate(source, file), EMPTY);
    }
    return undefined;
  }

  #read(path: string): string | Unknown | undefined {
    return orUnknown(() => this.#tree.read(path));
  }

  #list(path: string): ReadonlyMap<string, EntryKind> | Unknown | undefined {
    return orUnknown(() => this.#tree.list(path));
  }

  #model(source: string, args: Record<string, Lazy>): Value {
    return apply(this.evaluator.evaluate(source, '(built in)'), attrsOf(Object.entries(args)));
  }

  #helpers(file: string): Value {
    if (this.#read(file) === undefined) return EMPTY;
    return apply(this.evaluator.importFile(file), this.#pkgs);
  }

  #allPackages(below: Attrs): Value {
    if (this.#read(ALL_PACKAGES) === undefined) return EMPTY;
    const settings = update(
      this.#pkgs,
      attrsOf([
        ['lib', this.#lib],
        ['noSysDirs', true],
      ]),
    );
    return apply(this.evaluator.importFile(ALL_PACKAGES), settings, this.#topLevel, this.#pkgs, below);
  }

  #unique(list: Value): Value {
    if (list instanceof PartialList) return list;
    const kept: Value[] = [];
    for (const item of asList(list).map(force))
      if (!kept.some((other) => known(equal(this.evaluator.budget, item, other)))) kept.push(item);
    return kept;
  }
}

function modelled(model: Value): Attrs {
  const families = select(model, 'families');
  const patterns = known(namesOf(families)).map((pattern) => ({ pattern, regex: new RegExp(`^(?:${pattern})$`) }));
  const byPattern = openSet((name) => {
    const family = patterns.find(({ regex }) => regex.test(name));
    return family && new Thunk(() => apply(select(families, family.pattern), name));
  });
  return update(byPattern, select(model, 'named'));
}
