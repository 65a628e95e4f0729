import { definitionOf, select } from '../../../../nix/language/attrs.ts';
import { Attrs, type Definition, Position, Unknown, type Value } from '../../../../nix/language/values.ts';
import type { PackageFacts } from '../../../types.ts';
import { BUILT_IN } from '../model/nixpkgs.ts';
import { WAS_MARKED } from '../model/sets.ts';
import { factsOf, IN_META, type Reading } from '../package-facts.ts';
import type { PackageSet } from '../package-set.ts';

// The derivations of a package set by attribute path, such as `openssh` or `python3Packages.requests`.

/** What a question by attribute path needs of a `PackageSet`. */
type Packages = Reading & Pick<PackageSet, 'evaluator' | 'pkgs'>;

export function attributeName(path: readonly string[]): string {
  return path.map((step) => (/^[^."]+$/.test(step) ? step : JSON.stringify(step))).join('.');
}

/** A step with a dot in it stands in double quotes, as in Nix. */
export function attributePath(name: string): string[] {
  return [...name.matchAll(/"([^"]*)"|[^."]+/g)].map(([whole, quoted]) => quoted ?? whole);
}

/** Like all here, this may throw `NotFetched`. Null where there is no such attribute. */
export function valueAt({ evaluator, pkgs }: Packages, path: readonly string[], from: Value = pkgs): Value {
  return evaluator.budget.run(() =>
    path.reduce((set, step) => (set instanceof Attrs || set instanceof Unknown ? select(set, step, null) : null), from),
  );
}

/** A set counts if Nix would enter it, or if it is the short name for such a set, as `python3Packages` is. */
export function kindOf(set: Packages, value: Value): 'derivation' | 'set' | Unknown | undefined {
  if (!(value instanceof Attrs)) return value instanceof Unknown ? value : undefined;
  const type = valueAt(set, ['type'], value);
  if (type === 'derivation') return type;
  const mark = valueAt(set, ['recurseForDerivations'], value);
  if (mark === true || (mark === false && valueAt(set, [WAS_MARKED], value) === true)) return 'set';
  return type instanceof Unknown ? type : undefined;
}

/** The statement at `meta.position`. */
export function positionOf(set: Packages, pkg: Value): Definition | undefined {
  const position = valueAt(set, ['meta', 'position'], pkg);
  return position instanceof Position && position.definition.file !== BUILT_IN ? position.definition : undefined;
}

export function factsOfAttribute(set: Packages, path: readonly string[], pkg: Value, holder: Value): PackageFacts {
  const file = (positionOf(set, pkg) ?? writtenAt(set, holder, path.at(-1) as string))?.file ?? '';
  return factsOf(set, pkg, IN_META, attributeName(path), file);
}

export function writtenAt({ evaluator }: Packages, holder: Value, name: string): Definition | undefined {
  const definition = evaluator.budget.run(() => definitionOf(holder, name));
  return definition instanceof Unknown || definition?.file === BUILT_IN ? undefined : definition;
}
