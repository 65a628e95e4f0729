import { namesOf } from '../../../../nix/language/attrs.ts';
import { Unknown, type Value } from '../../../../nix/language/values.ts';
import type { Progress } from '../../../reader.ts';
import { ask, type Tree, UnreadableFile } from '../../../tree.ts';
import type { PackageFacts } from '../../../types.ts';
import { tuneEngine } from '../engine.ts';
import type { PackageSet } from '../package-set.ts';
import { plainFileOf } from '../plain/called.ts';
import { PlainFacts } from '../plain/facts.ts';
import { attributeName, factsOfAttribute, kindOf, valueAt } from './paths.ts';

// Finds derivations as nix-env does: at the top of the package set, and in each set that has `recurseForDerivations`.

const DEEPEST = 8;
const REMOVED = /^evaluation (throws|aborts)/;
/** A package set keeps all that it has evaluated, so a fresh one takes over after this many packages. */
const MOST_KEPT = 8000;

class Walk {
  /** How many packages could not be read from their outline. */
  evaluated = 0;
  readonly #set: PackageSet;
  readonly #plain: PlainFacts;

  constructor(set: PackageSet) {
    this.#set = set;
    this.#plain = new PlainFacts(set);
  }

  /** The derivations at and below a name of a set. What may be one, but cannot be read, is there as incomplete. */
  visit(path: string[], holder: Value = this.#set.pkgs): PackageFacts[] {
    const set = this.#set;
    const value = valueAt(set, path.slice(-1), holder);
    const kind = kindOf(set, value);
    if (kind === 'derivation') return [this.#factsOf(path, value, holder)];
    const names = kind === 'set' && path.length < DEEPEST ? set.evaluator.budget.run(() => namesOf(value)) : [];
    const doubt = kind instanceof Unknown ? kind : names;
    if (!(doubt instanceof Unknown)) return doubt.flatMap((name) => this.visit([...path, name], value));
    return REMOVED.test(doubt.reason) ? [] : [factsOfAttribute(set, path, doubt, holder)];
  }

  #factsOf(path: string[], pkg: Value, holder: Value): PackageFacts {
    const plain = plainFileOf(valueAt(this.#set, ['meta'], pkg));
    const isUnchanged = plain && valueAt(this.#set, ['version'], pkg) === plain.version;
    const facts = isUnchanged && this.#plain.factsAs(attributeName(path), plain.file, plain);
    if (facts) return facts;
    this.evaluated++;
    return factsOfAttribute(this.#set, path, pkg, holder);
  }
}

/** `isWanted` chooses among the names at the top. */
export async function allAttributes(
  tree: Tree,
  open: () => PackageSet,
  isWanted: (name: string) => boolean,
  progress: Progress | undefined,
): Promise<PackageFacts[]> {
  tuneEngine();
  const declared = await ask(tree, () => open().declaredNames());
  if (declared instanceof Unknown) throw new UnreadableFile(`The package set cannot be listed: ${declared.reason}`);
  const names = declared.filter(isWanted);
  const found: PackageFacts[][] = [];
  let walk = new Walk(open());
  for (const name of names) {
    if (walk.evaluated > MOST_KEPT) walk = new Walk(open());
    found.push(await ask(tree, () => walk.visit([name])));
    if (found.length % 100 === 0) progress?.(found.length, names.length);
  }
  return found.flat();
}
