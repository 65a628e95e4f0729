import { posix } from 'node:path';
import { memo } from '../memo.ts';
import { binary, unary } from '../nix/builtins.ts';
import { Interpreter, openSet } from '../nix/interpreter.ts';
import { apply, lookUp, select, update } from '../nix/operations.ts';
import { Attrs, attrsOf, Func, force, type Lazy, later, mismatch, Path, Unknown, type Value } from '../nix/values.ts';
import { builderNamed } from './builders.ts';
import { entryFile, folderNamed } from './package-folders.ts';
import { libraryWithPeople } from './people.ts';
import { type Tree, UnreadableFile } from './tree.ts';
import type { Layout } from './types.ts';

const TOP_LEVEL = 'pkgs/top-level/all-packages.nix';
/** Supplied by nixpkgs' bootstrap, or sets whose builders are known by name: never worth evaluating. */
const OPAQUE = /^(config|system|.*[sS]tdenv.*|.*Platform|.*Packages.*|python\d*)$/;
const NOTHING = attrsOf({});

/** A model of nixpkgs' `pkgs`: what `callPackage` hands to a package. */
export class PackageSet {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #nix: Interpreter;
  readonly #fixed: Attrs;
  readonly #topLevel: Lazy;
  readonly #members: Map<string, Lazy | undefined> = new Map();

  constructor(tree: Tree, layout: Layout) {
    this.#tree = tree;
    this.#layout = layout;
    this.#nix = new Interpreter({ read: (path) => this.#read(path), recognise: builderNamed });
    const pkgs = openSet('pkgs', (name) => this.#member(name));
    const lib = libraryWithPeople(this.#nix, layout);
    const callPackage = binary((target, given) => this.#call(force(target), given));
    this.#fixed = attrsOf({ lib, pkgs, callPackage });
    this.#topLevel = later(() => {
      if (this.#read(TOP_LEVEL) === undefined) return NOTHING;
      // The file takes its settings, then the package set at several stages.
      let value = this.#nix.import(TOP_LEVEL);
      while (value instanceof Func) value = apply(value, pkgs);
      return value;
    });
  }

  /** Not remembered, so that a pass over every package keeps only those that others refer to. */
  packageIn(folder: string): Value | undefined {
    const file = entryFile(this.#tree, folder);
    if (file === undefined) return undefined;
    const redefined = lookUp(force(this.#topLevel), posix.basename(folder));
    if (redefined !== undefined && !(redefined instanceof Unknown)) return force(redefined);
    const source = this.#nix.readFile(file);
    return source instanceof Unknown ? source : this.#call(this.#nix.evaluate(source, file), NOTHING);
  }

  #read(path: string): string | undefined | Unknown {
    try {
      return this.#tree.read(path);
    } catch (error) {
      if (error instanceof UnreadableFile) return new Unknown(error.message);
      throw error;
    }
  }

  #member(name: string): Lazy | undefined {
    return memo(this.#members, name, () => {
      const known = this.#fixed.get(name) ?? builderNamed(name);
      if (known !== undefined) return known;
      if (OPAQUE.test(name)) return later(() => new Unknown(`${name} is not known without running Nix`));
      const defined = lookUp(force(this.#topLevel), name);
      if (defined !== undefined && !(defined instanceof Unknown)) return defined;
      const folder = folderNamed(this.#tree, this.#layout, name);
      return folder === undefined ? defined : later(() => this.packageIn(folder) ?? null);
    });
  }

  #call(target: Value, given: Value): Value {
    const recipe = target instanceof Path ? this.#nix.import(target.text) : target;
    if (!(recipe instanceof Func)) return mismatch(recipe, 'a function that takes its dependencies');
    const supplied = new Attrs(
      (name) => (recipe.formals?.has(name) ? this.#member(name) : undefined),
      () => new Unknown('it depends on what callPackage supplies'),
    );
    const args = update(supplied, given);
    const override = unary((change) =>
      this.#call(recipe, update(given, change instanceof Func ? apply(change, args) : change)),
    );
    return overridable(apply(recipe, args), override);
  }
}

/** Adds `override`, and keeps it through `overrideAttrs`. */
function overridable(result: Value, override: Func): Value {
  if (!(result instanceof Attrs)) return result;
  const overrideAttrs = new Func((change) =>
    overridable(
      apply(select(result, 'overrideAttrs'), change),
      new Func((args) => apply(select(apply(override, args), 'overrideAttrs'), change)),
    ),
  );
  return update(result, attrsOf({ override, overrideAttrs }));
}
