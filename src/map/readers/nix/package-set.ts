import { agree } from '../../../nix/language/agree.ts';
import { lookUp, openSet, recordOf, select, update } from '../../../nix/language/attrs.ts';
import { Evaluator, type SyntaxCache } from '../../../nix/language/evaluator.ts';
import { apply } from '../../../nix/language/operators.ts';
import { type Attrs, force, Lambda, type Lazy, Thunk, Unknown, type Value } from '../../../nix/language/values.ts';
import { borrowedLayout, entryFilesOf, nameOf, patternsOf } from '../../layout.ts';
import { BORROWED, CHANGED, inMount, withChanges } from '../../mounts.ts';
import type { PackageFolders } from '../../package-folders.ts';
import { orUnknown, type Tree } from '../../tree.ts';
import type { ChangedFiles, Layout } from '../../types.ts';
import { FROM_CALLER } from './model/caller.ts';
import { argumentsFor, makeOverridable } from './model/calling.ts';
import { BUILT_IN, Nixpkgs, rosterModel, under } from './model/nixpkgs.ts';
import { isNamedHere, ownLib, StampingEvaluator } from './named-here.ts';
import type { PlainCalls } from './plain/called.ts';

const BY_NAME = 'pkgs/by-name/';
const IDENTITY = new Lambda(force);

/** `set` with a value at a dotted name. What else is on the way there stays. */
function withNested(set: Lazy, [name = '', ...deeper]: string[], value: Lazy): Attrs {
  const around = new Thunk(() =>
    select(set, name, new Unknown(`of '${name}', only what layout.wrappers and layout.listNames name is known`)),
  );
  return update(set, recordOf({ [name]: deeper.length === 0 ? value : withNested(around, deeper, value) }));
}

/** What a repository's packages are called with: its own nixpkgs or a borrowed one, and what the layout adds. */
export class PackageSet {
  readonly evaluator: Evaluator;
  readonly pkgs: Attrs;
  /** Which people and teams count as maintainers, unless all do. */
  readonly counts: ((entry: Attrs) => boolean) | undefined;
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #nixpkgs: Nixpkgs;
  #changed: Tree | undefined;

  /** With `layout.borrow`, the tree must have the other repository mounted. */
  constructor(
    tree: Tree,
    layout: Layout,
    folders: PackageFolders,
    overlay?: string,
    survey?: PlainCalls,
    syntax?: SyntaxCache,
  ) {
    this.#tree = tree;
    this.#layout = layout;
    this.counts = layout.borrow && !layout.borrow.inheritMaintainers ? isNamedHere : undefined;
    const evaluator = new (this.counts ? StampingEvaluator : Evaluator)({
      read: (path) => this.#route(path, (from, inner) => from.read(inner)),
      list: (path) => this.#route(path, (from, inner) => from.list(inner)),
      syntax,
    });
    this.evaluator = evaluator;
    // Modules are not in `pkgs`: `pkgs.git` is not `programs/git.nix`.
    const hasNamedPackages = patternsOf(layout).some(({ kind }) => kind === 'folders');
    const own = openSet('packages', (name) => {
      const folder = hasNamedPackages ? folders.find(name) : undefined;
      return folder === undefined ? undefined : new Thunk(() => this.#call(folder, '') ?? noPackageIn(folder));
    });
    this.#nixpkgs = new Nixpkgs(
      layout.borrow
        ? { evaluator, root: BORROWED, layout: borrowedLayout(layout), byName: this.#borrowedByName(), overlay }
        : { evaluator, root: '', layout, byName: own, overlay, survey },
    );
    this.pkgs = this.#withLayout(layout.borrow ? this.#onBorrowed(own) : this.#nixpkgs.pkgs);
  }

  /** The package whose folder this is. Nothing of it is kept, so that a whole map fits in little memory. */
  packageIn(folder: string): Value | undefined {
    const redefined = this.#redefinition(folder);
    if (redefined === undefined) return this.#call(folder, '');
    return entryFilesOf(this.#layout, folder).some((file) => this.evaluator.isFile(file))
      ? force(redefined)
      : undefined;
  }

  /** False where the package set is another repository's. */
  get isOwn(): boolean {
    return !this.#layout.borrow;
  }

  /** The names at the top of the repository's own package set, apart from the layout's packages. */
  declaredNames(): readonly string[] | Unknown {
    return this.isOwn ? this.evaluator.budget.run(() => this.#nixpkgs.declaredNames()) : [];
  }

  /** Whether `askChanged` can answer: nothing shared between packages has to be read again. */
  staysInside(folder: string, files: ChangedFiles): boolean {
    const inside = [...files.keys()].every((path) => inMount(folder, path) !== undefined);
    return inside && !this.isRedefined(folder);
  }

  /** True also if that cannot be known. */
  isRedefined(folder: string): boolean {
    return this.evaluator.budget.run(() => this.#redefinition(folder)) !== undefined;
  }

  /** The changed files get paths of their own, so nothing that is remembered of the tree can come from them. */
  askChanged<Answer>(folder: string, files: ChangedFiles, question: (open: () => Value | undefined) => Answer): Answer {
    this.#changed = withChanges(this.#tree, files);
    try {
      return question(() => this.#call(folder, CHANGED));
    } finally {
      this.#changed = undefined;
      this.evaluator.forgetMount(CHANGED);
    }
  }

  /** One of the repository's own files, as the change that is being asked about would leave it. */
  textOf(file: string): string | Unknown {
    return this.evaluator.readFile(under(this.#changed ? CHANGED : '', file));
  }

  /** A file's value, called like a package if it is a function. */
  callFile(file: string, scope: Attrs): Value | undefined {
    const source = this.#route(file, (from, inner) => from.read(inner));
    if (typeof source !== 'string') return source;
    const value = this.evaluator.evaluate(source, file);
    return value instanceof Lambda ? makeOverridable(this.evaluator.budget, value, argumentsFor(scope, value)) : value;
  }

  #redefinition(folder: string): Lazy | undefined {
    if (this.#layout.borrow || !folder.startsWith(BY_NAME)) return undefined;
    return this.#nixpkgs.redefinition(folder.slice(folder.lastIndexOf('/') + 1));
  }

  #call(folder: string, root: string): Value | undefined {
    for (const file of entryFilesOf(this.#layout, folder)) {
      const value = this.callFile(under(root, file), this.#scopeOf(folder));
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** A package that asks for its own name means the borrowed one. */
  #scopeOf(folder: string): Attrs {
    if (!this.#layout.borrow) return this.pkgs;
    const name = nameOf(this.#layout, folder);
    return update(
      this.pkgs,
      openSet('packages', (asked) => (asked === name ? this.#nixpkgs.pkgs.get(name) : undefined)),
    );
  }

  #route<Result>(path: string, ask: (tree: Tree, path: string) => Result): Result | Unknown {
    const changed = this.#changed;
    const inner = changed && inMount(CHANGED, path);
    return orUnknown(() => (changed && inner !== undefined ? ask(changed, inner) : ask(this.#tree, path)));
  }

  #borrowedByName(): Attrs {
    return openSet('packages', (name) => {
      const shard = `${BORROWED}/${BY_NAME}${name.slice(0, 2).toLowerCase()}`;
      if (this.#tree.list(shard)?.get(name) !== 'directory') return undefined;
      return new Thunk(() => this.callFile(`${shard}/${name}/package.nix`, this.#nixpkgs.pkgs) ?? noPackageIn(name));
    });
  }

  #onBorrowed(own: Attrs): Attrs {
    const { lib: theirLib, pkgs: theirs } = this.#nixpkgs;
    const roster = rosterModel(this.evaluator, '', this.#layout, theirLib);
    const joined = update(theirLib, new Thunk(() => apply(roster, select(this.pkgs, 'lib'))));
    const lib = this.counts ? ownLib(joined) : joined;
    const given = recordOf({ pkgs: new Thunk(() => this.pkgs), theirs });
    const fromCaller = apply(this.evaluator.evaluate(FROM_CALLER, BUILT_IN), given);
    // Repositories differ in which of two packages of one name they hand out.
    return openSet('packages', (name) => {
      if (name === 'lib') return lib;
      const [ours, other] = [own.get(name), theirs.get(name)];
      if (ours === undefined || other === undefined) return ours ?? other ?? lookUp(fromCaller, name);
      return new Thunk(() => agree(force(ours), force(other), new Unknown(`both repositories have a '${name}'`)));
    });
  }

  #withLayout(base: Attrs): Attrs {
    const { borrow, listNames = [], wrappers = [] } = this.#layout;
    if (!borrow && listNames.length + wrappers.length === 0) return base;
    const list = new Thunk(() => select(select(base, 'lib'), 'maintainers'));
    const callPackage = new Thunk(() => apply(select(this.#nixpkgs.lib, 'callPackageWith'), this.pkgs));
    let pkgs = update(base, recordOf({ callPackage, pkgs: new Thunk(() => this.pkgs) }));
    for (const name of listNames) pkgs = withNested(pkgs, name.split('.'), list);
    for (const name of wrappers) pkgs = withNested(pkgs, name.split('.'), IDENTITY);
    return pkgs;
  }
}

function noPackageIn(folder: string): Unknown {
  return new Unknown(`${folder} has no package.nix`);
}
