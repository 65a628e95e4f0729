import { certainItems } from '../../../../nix/language/agree.ts';
import {
  definitionOf,
  EMPTY_SET,
  lookUp,
  namesOf,
  recordOf,
  select,
  singleton,
  update,
} from '../../../../nix/language/attrs.ts';
import type { Budget } from '../../../../nix/language/budget.ts';
import { call, coerce, concatLists } from '../../../../nix/language/operators.ts';
import { attempt, known } from '../../../../nix/language/primop.ts';
import {
  type AttrSource,
  Attrs,
  type Definition,
  force,
  Lambda,
  type Lazy,
  mismatch,
  Position,
  Thunk,
  Unknown,
  type Value,
} from '../../../../nix/language/values.ts';
import { callIfFunction, isFunction } from './calling.ts';

// What `stdenv.mkDerivation` does to `meta`, `version` and overrides. It builds nothing.

/** From `finalAttrs` to the attributes. */
export type Recipe = (final: Lazy) => Value;

export interface Stdenv {
  budget: Budget;
  value: Lazy;
}

const DEFAULTS = recordOf({ buildInputs: [], nativeBuildInputs: [], propagatedBuildInputs: [], outputs: ['out'] });
const ADDED = ['type', 'name', 'meta', 'outPath', 'drvPath', 'out', 'drvAttrs', 'overrideAttrs', 'passthru', 'stdenv'];
const STORE_PATH = new Thunk(() => new Unknown('a store path needs real Nix'));
const NOBODY: Lazy[] = [];

/** `set.name or fallback`, which unlike `select` takes the fallback also when `set` is no set. */
function selectOr(set: Value, name: string, fallback: Value): Value {
  return set instanceof Attrs || set instanceof Unknown ? select(set, name, fallback) : fallback;
}

function namesWith(added: readonly string[], ...sets: Value[]): string[] | Unknown {
  return attempt(() => [...added, ...sets.flatMap((set) => known(namesOf(set)))]);
}

/** The maintainers, followed by the members of the teams. */
export function everyoneIn(budget: Budget, meta: Value, key: string): Value {
  const named = selectOr(meta, key, NOBODY);
  const teams = selectOr(meta, 'teams', NOBODY);
  if (teams === NOBODY && Array.isArray(named)) return named;
  const members = certainItems(teams).map((team) => selectOr(force(team), 'members', NOBODY));
  return concatLists(budget, [named, ...members, Array.isArray(teams) ? NOBODY : mismatch(teams, 'a list')]);
}

class Meta implements AttrSource {
  private readonly budget: Budget;
  private readonly attrs: Value;
  private written: Value | undefined;

  constructor(budget: Budget, attrs: Value) {
    this.budget = budget;
    this.attrs = attrs;
  }

  find(name: string): Lazy | undefined {
    if (name === 'maintainers') return new Thunk(() => everyoneIn(this.budget, this.meta(), name));
    if (name === 'position') return new Thunk(() => this.position());
    if (name !== 'nonTeamMaintainers') return lookUp(this.meta(), name);
    return new Thunk(() => selectOr(this.meta(), name, null) ?? selectOr(this.meta(), 'maintainers', NOBODY));
  }

  list(): string[] | Unknown {
    return namesWith(['maintainers', 'nonTeamMaintainers'], this.meta());
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(this.meta(), name);
  }

  /** Where `pos` says, or else at the description, the version or the name. */
  private position(): Value {
    const [attrs, meta] = [this.attrs, this.meta()];
    const given = lookUp(attrs, 'pos');
    if (given !== undefined) return force(given) === null ? select(meta, 'position') : select(given, 'file');
    const description = lookUp(meta, 'description');
    if (description instanceof Unknown) return description;
    const definition =
      description === undefined || description === null
        ? definitionOf(attrs, selectOr(attrs, 'version', null) === null ? 'name' : 'version')
        : definitionOf(meta, 'description');
    return definition ? new Position(definition) : select(meta, 'position');
  }

  private meta(): Value {
    const meta = this.written ?? selectOr(this.attrs, 'meta', EMPTY_SET);
    if (meta instanceof Attrs) this.written = meta;
    return meta;
  }
}

class Derivation implements AttrSource {
  readonly value: Attrs;
  private readonly stdenv: Stdenv;
  private readonly recipe: Recipe;
  private readonly attrs: Thunk;

  constructor(stdenv: Stdenv, recipe: Recipe) {
    this.value = new Attrs(this);
    this.stdenv = stdenv;
    this.recipe = recipe;
    this.attrs = new Thunk(() => recipe(new Attrs(new FinalAttrs(this, this.attrs))));
  }

  find(name: string): Lazy | undefined {
    const passed = lookUp(this.passthru(), name);
    if (passed !== undefined) return passed;
    if (name === 'meta') return new Attrs(new Meta(this.stdenv.budget, this.attrs.force()));
    if (ADDED.includes(name)) return this.added(name);
    const own = lookUp(this.attrs, name);
    if (own !== undefined) return own;
    return DEFAULTS.get(name) ?? (this.hasOutput(name) ? this.value : undefined);
  }

  list(): string[] | Unknown {
    return namesWith(ADDED, DEFAULTS, this.attrs.force(), this.passthru());
  }

  definitionOf(name: string): Definition | undefined {
    const passthru = this.passthru();
    return definitionOf(lookUp(passthru, name) === undefined ? this.attrs : passthru, name);
  }

  overrideAttrs(): Lambda {
    return new Lambda((change) =>
      derive(this.stdenv, (final) => {
        const previous = new Thunk(() => this.recipe(final));
        return update(previous, new Thunk(() => changesOf(force(change), final, previous)));
      }),
    );
  }

  private hasOutput(name: string): boolean {
    if (name.startsWith('__')) return false;
    return certainItems(selectOr(this.attrs.force(), 'outputs', NOBODY)).some((output) => force(output) === name);
  }

  private passthru(): Value {
    return selectOr(this.attrs.force(), 'passthru', EMPTY_SET);
  }

  private added(name: string): Lazy {
    switch (name) {
      case 'type':
        return 'derivation';
      case 'name':
        return new Thunk(() => selectOr(this.attrs.force(), 'name', null) ?? this.fullName());
      case 'out':
        return this.value;
      case 'drvAttrs':
        return this.attrs;
      case 'overrideAttrs':
        return this.overrideAttrs();
      case 'passthru':
        return new Thunk(() => this.passthru());
      case 'stdenv':
        return this.stdenv.value;
      default:
        return STORE_PATH;
    }
  }

  private fullName(): Value {
    const { budget } = this.stdenv;
    return attempt(() => ['pname', 'version'].map((part) => known(coerce(budget, select(this.attrs, part)))).join('-'));
  }
}

class FinalAttrs implements AttrSource {
  private readonly derivation: Derivation;
  private readonly attrs: Thunk;

  constructor(derivation: Derivation, attrs: Thunk) {
    this.derivation = derivation;
    this.attrs = attrs;
  }

  find(name: string): Lazy | undefined {
    if (name === 'finalPackage') return this.derivation.value;
    return name === 'overrideAttrs' ? this.derivation.overrideAttrs() : lookUp(this.attrs, name);
  }

  list(): string[] | Unknown {
    return namesWith(['finalPackage', 'overrideAttrs'], this.attrs.force());
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(this.attrs, name);
  }
}

/** `overrideAttrs` takes a set, `previous: …` or `final: previous: …`. */
function changesOf(change: Value, final: Lazy, previous: Lazy): Value {
  const once = callIfFunction(change, previous);
  if (once === change) return change;
  const takesTwo = isFunction(once);
  if (takesTwo instanceof Unknown) return takesTwo;
  return takesTwo ? call(call(change, final), previous) : once;
}

function derive(stdenv: Stdenv, recipe: Recipe): Attrs {
  stdenv.budget.spend(1);
  return new Derivation(stdenv, recipe).value;
}

export function mkDerivationOf(stdenv: Stdenv): Lambda {
  return new Lambda((recipe) => derive(stdenv, (final) => callIfFunction(force(recipe), final)));
}

/** What a language's builder hands to `mkDerivation`: the attributes it was given, with its own platforms. */
class Built implements AttrSource {
  private readonly attrs: Value;
  private readonly platformsOf: Value;

  constructor(attrs: Value, platformsOf: Value) {
    this.attrs = attrs;
    this.platformsOf = platformsOf;
  }

  find(name: string): Lazy | undefined {
    if (name === 'meta') return new Thunk(() => this.meta());
    const own = lookUp(this.attrs, name);
    return own === undefined && name === 'passthru' ? EMPTY_SET : own;
  }

  list(): string[] | Unknown {
    return namesWith(['meta', 'passthru'], this.attrs);
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(this.attrs, name);
  }

  private meta(): Value {
    const meta = selectOr(this.attrs, 'meta', EMPTY_SET);
    return update(meta, singleton('platforms', new Thunk(() => call(this.platformsOf, meta))));
  }
}

/** `platformsOf: recipe: …`, where the first gives the platforms for a `meta`. */
export function buildOf(stdenv: Stdenv): Lambda {
  return new Lambda(
    (platformsOf) =>
      new Lambda((recipe) =>
        derive(stdenv, (final) => new Attrs(new Built(callIfFunction(force(recipe), final), force(platformsOf)))),
      ),
  );
}
