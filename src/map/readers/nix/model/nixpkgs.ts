import { EMPTY_SET, lookUp, namesOf, openSet, recordOf, select, update } from '../../../../nix/language/attrs.ts';
import type { Evaluator } from '../../../../nix/language/evaluator.ts';
import { apply, applyToTwo, equal } from '../../../../nix/language/operators.ts';
import {
  asAttrs,
  asBoolean,
  asInteger,
  asList,
  asPath,
  asString,
  known,
  primop,
} from '../../../../nix/language/primop.ts';
import {
  type Attrs,
  force,
  Lambda,
  type Lazy,
  PartialList,
  Path,
  Thunk,
  Unknown,
  type Value,
} from '../../../../nix/language/values.ts';
import type { Layout } from '../../../types.ts';
import { narrowed } from '../package-details.ts';
import type { PlainCalls } from '../plain/called.ts';
import { BUILDERS } from './builders.ts';
import { argumentsFor, functionArgs, makeOverridable } from './calling.ts';
import { buildOf, mkDerivationOf, type Stdenv } from './derivation.ts';
import { fallbackTables } from './fallback.ts';
import { LIB } from './lib.ts';
import { byGithubId, ROSTER } from './roster.ts';
import { dontRecurseIntoAttrs, filterAttrs, genAttrs } from './sets.ts';
import { STDENV } from './stdenv.ts';

export const ALL_PACKAGES = 'pkgs/top-level/all-packages.nix';
export const BUILT_IN = '(built in)';
/** The layers of nixpkgs below by-name, each a function of the package set. */
const HELPER_FILES = ['pkgs/build-support/trivial-builders/default.nix', 'pkgs/stdenv/adapters.nix'];
const unknown = primop((what) => new Unknown(`${asString(what)} needs real Nix`));

export interface NixpkgsParts {
  evaluator: Evaluator;
  /** '' or a mount. */
  root: string;
  layout: Layout;
  /** The packages in folders of their own. */
  byName: Attrs;
  overlay: string | undefined;
  /** Set for a walk over the whole package set, which leaves out aliases and reads plain files from their outline. */
  survey?: PlainCalls | undefined;
}

/** The `pkgs` of a tree shaped like nixpkgs, however little of that it has. Files are read as evaluation asks. */
export class Nixpkgs {
  readonly lib: Value;
  readonly pkgs: Attrs;
  private readonly evaluator: Evaluator;
  private readonly root: string;
  private readonly helpers: Lazy;
  private readonly topLevel: Thunk;

  constructor({ evaluator, root, layout, byName, overlay, survey }: NixpkgsParts) {
    this.evaluator = evaluator;
    this.root = root;
    const { budget } = evaluator;
    const pkgs = new Thunk(() => this.pkgs);
    const shared = { root: new Path(root), unknown, pkgs };
    const lib = model(evaluator, LIB, {
      ...shared,
      rosterFor: rosterModel(evaluator, root, layout, null),
      isFile: isFileIn(evaluator),
      fallback: new Thunk(fallbackTables),
      makeOverridable: primop((f, args) => makeOverridable(budget, force(f), args)),
      functionArgs: primop((f) => functionArgs(force(f))),
      argumentsFor: primop((available, f) => argumentsFor(available, force(f))),
      genAttrs: primop((names, f) => genAttrs(budget, names, f)),
      filterAttrs: primop((keep, set) => filterAttrs(budget, keep, set)),
      dontRecurseIntoAttrs: primop(dontRecurseIntoAttrs),
      callPackageWith: primop((available, file, given) => {
        const target = force(file);
        const evaluated = new Thunk(() => {
          const f = target instanceof Path ? evaluator.importFile(target.path) : target;
          return makeOverridable(budget, f, update(new Thunk(() => argumentsFor(available, f)), given));
        });
        if (!survey) return force(evaluated);
        return survey.call(
          evaluator,
          asList(select(builders, 'faithful')),
          target,
          update(available, given),
          evaluated,
        );
      }),
      take: primop((count, list) => {
        budget.spend(asList(list).length);
        return asList(list).slice(0, Math.max(0, asInteger(count)));
      }),
      findFirst: primop((fits, fallback, list) => {
        const index = asList(list).findIndex((item) => asBoolean(apply(fits, item)));
        return force(index < 0 ? fallback : (asList(list)[index] as Lazy));
      }),
      isSame: primop((one, other) => asAttrs(one) === asAttrs(other)),
      unique: primop((list) => this.unique(force(list))),
    });
    const helpers = HELPER_FILES.map((file): Lazy => new Thunk(() => this.layer(file, this.pkgs)));
    this.helpers = helpers.reduce((upper, lower) => update(lower, upper));
    const below = update(this.helpers, byName);
    this.topLevel = new Thunk(() =>
      this.layer(ALL_PACKAGES, update(this.pkgs, recordOf({ lib, noSysDirs: true })), this.topLevel, this.pkgs, below),
    );
    const declared = update(below, this.topLevel);
    const native: Stdenv = { budget, value: new Thunk(() => stdenv) };
    const stdenv = model(evaluator, STDENV, { ...shared, mkDerivation: mkDerivationOf(native) });
    const builders: Value = model(evaluator, BUILDERS, {
      ...shared,
      lib,
      stdenv,
      declared,
      narrowed: primop(narrowed),
      build: buildOf(native),
      allowAliases: !survey,
    });
    const previous = update(declared, modelled(builders));
    this.lib = lib;
    this.pkgs =
      overlay === undefined
        ? previous
        : update(previous, new Thunk(() => overlaid(evaluator, overlay, pkgs, previous)));
  }

  /** What `all-packages.nix` makes of a name. Older trees redefine packages of by-name there. */
  redefinition(name: string): Lazy | undefined {
    return lookUp(this.topLevel, name);
  }

  /** The names that `all-packages.nix` and the layers below by-name define. */
  declaredNames(): readonly string[] | Unknown {
    const isThere = this.evaluator.isFile(under(this.root, ALL_PACKAGES));
    return isThere ? namesOf(update(this.helpers, this.topLevel)) : [];
  }

  /** Outside nixpkgs, a file of the same name often takes fewer arguments. */
  private layer(file: string, ...args: Lazy[]): Value {
    const path = under(this.root, file);
    let value = this.evaluator.isFile(path) ? this.evaluator.importFile(path) : EMPTY_SET;
    for (const argument of args) if (value instanceof Lambda) value = value.call(argument);
    return value;
  }

  private unique(list: Value): Value {
    if (list instanceof PartialList) return list;
    const kept: Value[] = [];
    for (const item of asList(list).map(force))
      if (!kept.some((other) => known(equal(this.evaluator.budget, item, other)))) kept.push(item);
    return kept;
  }
}

export function under(root: string, path: string): string {
  return root ? `${root}/${path}` : path;
}

/** A function from a `lib` to its `maintainers` and `teams`. */
export function rosterModel(evaluator: Evaluator, root: string, layout: Layout, below: Value): Value {
  return model(evaluator, ROSTER, {
    maintainerList: new Path(under(root, layout.maintainerList)),
    teamList: new Path(under(root, layout.teamList)),
    syncedTeams: new Path(under(root, layout.syncedTeams)),
    listAttribute: layout.listAttribute?.split('.') ?? [],
    isFile: isFileIn(evaluator),
    byGithubId: primop((list) => byGithubId(evaluator.budget, list)),
    below,
  });
}

function isFileIn(evaluator: Evaluator): Lambda {
  return primop((path) => evaluator.isFile(asPath(path)));
}

function model(evaluator: Evaluator, source: string, args: Record<string, Lazy>): Value {
  return apply(evaluator.evaluate(source, BUILT_IN), recordOf(args));
}

function overlaid(evaluator: Evaluator, source: string, final: Lazy, previous: Lazy): Value {
  const value = evaluator.evaluate(source, BUILT_IN);
  return value instanceof Lambda ? applyToTwo(value, final, previous) : value;
}

function modelled(builders: Value): Attrs {
  const families = select(builders, 'families');
  const patterns = known(namesOf(families)).map((pattern) => ({ pattern, regex: new RegExp(`^(?:${pattern})$`) }));
  const byPattern = openSet('packages', (name) => {
    const family = patterns.find(({ regex }) => regex.test(name));
    return family && new Thunk(() => apply(select(families, family.pattern), name));
  });
  return update(byPattern, select(builders, 'named'));
}
