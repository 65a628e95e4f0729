import { namesOf } from '../../../../nix/language/attrs.ts';
import type { Expr } from '../../../../nix/language/syntax/ast.ts';
import { type Attrs, force, getInPassing, Unknown, type Value } from '../../../../nix/language/values.ts';
import { PackageFolders } from '../../../package-folders.ts';
import type { Tree } from '../../../tree.ts';
import type { Layout, PackageFacts } from '../../../types.ts';
import { PackageSet } from '../package-set.ts';
import { PlainCalls, plainFileOf } from '../plain/called.ts';
import { PlainFacts } from '../plain/facts.ts';
import { attributeName, factsOfAttribute, kindOf, valueAt, writtenAt } from './paths.ts';

// Finds derivations as nix-env does: at the top of the package set, and in each set that has `recurseForDerivations`.

const DEEPEST = 8;
const REMOVED = /^evaluation (throws|aborts)/;
/** A package set keeps all that it has evaluated, so a fresh one takes over after this many steps. */
const MOST_KEPT = 15_000_000;

/** Keeps from one package set to the next the files that each needs again: larger than a package, smaller than a dump. */
class SharedSyntax extends Map<string, Expr> {
  override get(source: string): Expr | undefined {
    return isShared(source) ? super.get(source) : undefined;
  }

  override set(source: string, tree: Expr): this {
    return isShared(source) ? super.set(source, tree) : this;
  }
}

function isShared({ length }: string): boolean {
  return length > 20_000 && length < 2_500_000;
}

/** Spares each fresh package set reading those files again. */
function keepingShared(tree: Tree): Tree {
  if (tree.fetch) return tree;
  const kept = new Map<string, string>();
  function read(path: string): string | undefined {
    const text = kept.get(path) ?? tree.read(path);
    if (text !== undefined && isShared(text)) kept.set(path, text);
    return text;
  }
  return { read, list: (directory) => tree.list(directory), allowance: tree.allowance };
}

class Walk {
  readonly set: PackageSet;
  readonly #plain: PlainFacts;

  constructor(set: PackageSet) {
    this.set = set;
    this.#plain = new PlainFacts(set);
  }

  /** The derivations at and below a name of a set. What may be one, but cannot be read, is there as incomplete. */
  visit(path: string[], holder: Value = this.set.pkgs): PackageFacts[] {
    const set = this.set;
    const value = path.length > 1 ? this.#member(holder, path.at(-1) as string) : valueAt(set, path);
    const kind = kindOf(set, value);
    if (kind === 'derivation') return [this.#factsOf(path, value, holder)];
    const names = kind === 'set' && path.length < DEEPEST ? set.evaluator.budget.run(() => namesOf(value)) : [];
    const doubt = kind instanceof Unknown ? kind : names;
    if (!(doubt instanceof Unknown)) return doubt.flatMap((name) => this.visit([...path, name], value));
    return REMOVED.test(doubt.reason) ? [] : [factsOfAttribute(set, path, doubt, holder)];
  }

  /** Few members of a nested set are needed again, and keeping them all would be most of the collector's work. */
  #member(holder: Value, name: string): Value {
    return this.set.evaluator.budget.run(() => force(getInPassing(holder as Attrs, name) ?? null));
  }

  #factsOf(path: string[], pkg: Value, holder: Value): PackageFacts {
    const plain = plainFileOf(valueAt(this.set, ['meta'], pkg));
    const isUnchanged = plain && valueAt(this.set, ['version'], pkg) === plain.version;
    const facts = isUnchanged ? this.#plain.factsOf(attributeName(path), plain.file, plain) : undefined;
    return facts ?? factsOfAttribute(this.set, path, pkg, holder);
  }
}

/** Walks one name at the top after another, in any order. */
export class Walker {
  readonly #open: () => PackageSet;
  #walk: Walk;

  constructor(whole: Tree, layout: Layout, overlay?: string) {
    const tree = keepingShared(whole);
    const [folders, plain, syntax] = [new PackageFolders(tree, layout), new PlainCalls(), new SharedSyntax()];
    this.#open = (): PackageSet => new PackageSet(tree, layout, folders, overlay, plain, syntax);
    this.#walk = new Walk(this.#open());
  }

  /** In the order in which they are written, where those that share most of their evaluation stand together. */
  names(): readonly string[] | Unknown {
    const { set } = this.#walk;
    const names = set.declaredNames();
    if (names instanceof Unknown) return names;
    const places = new Map(names.map((name) => [name, writtenAt(set, set.pkgs, name)?.binding.start ?? 0]));
    return names.toSorted((one, other) => (places.get(one) as number) - (places.get(other) as number));
  }

  below(name: string): PackageFacts[] {
    const { budget } = this.#walk.set.evaluator;
    const before = budget.spent;
    const found = this.#walk.visit([name]);
    // What a costly name has evaluated, its neighbour often needs too.
    const most = budget.spent - before > MOST_KEPT / 10 ? 2 * MOST_KEPT : MOST_KEPT;
    if (budget.spent > most) this.#walk = new Walk(this.#open());
    return found;
  }
}
