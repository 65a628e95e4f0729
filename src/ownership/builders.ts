import { binary, unary } from '../nix/builtins.ts';
import { apply, concat, itemsOf, lookUp, select, update } from '../nix/operations.ts';
import { Attrs, attrsOf, Func, force, type Lazy, later, mismatch, Unknown, type Value } from '../nix/values.ts';

/** Builders that hand `version`, `meta.maintainers` and `meta.teams` to mkDerivation as they get them. */
const PLAIN_BUILDER = new RegExp(
  `^(${[
    'mkDerivation',
    'buildGo(\\d*|Latest)Module',
    'buildRustPackage',
    'buildPython(Application|Package)',
    'build(Npm|Dune|Perl|Crystal|Maven)Package',
    'build(Dotnet|Perl)Module',
    'build(Dart|Flutter|Lua)Application',
    'buildComposerProject2?',
    'buildFHSEnv',
    'wrapType2',
    'wrapAppImage',
    'symlinkJoin',
    'writeShellApplication',
  ].join('|')})$`,
);
const COMMAND_BUILDER = /^runCommand(Local|CC)?$/;
/** Members that a builder adds, or may rewrite. */
const BUILT = /^(name|outPath|drvPath|out|outputs|override.+|.*[iI]nputs|.*Phase)$/;
const NOTHING = attrsOf({});

/** Arguments may be a set, or a function of the final arguments. */
function resolve(recipe: Value, final: Lazy): Value {
  return recipe instanceof Func ? apply(recipe, final) : recipe;
}

function membersOf(teams: Value): Value {
  const members = itemsOf(teams).map((team) => select(team, 'members', []));
  return concat(Array.isArray(teams) ? members : [...members, mismatch(teams, 'a list of teams')]);
}

function finishMeta(meta: Value): Value {
  const named = later(() => select(meta, 'maintainers', []));
  return update(
    meta,
    attrsOf({
      maintainers: later(() => concat([force(named), membersOf(select(meta, 'teams', []))])),
      nonTeamMaintainers: later(() => select(meta, 'nonTeamMaintainers', named)),
    }),
  );
}

function overridden(recipe: Value, change: Value): Func {
  return new Func((final) => {
    const previous = later(() => resolve(recipe, final));
    // Only the result tells `old: { … }` from `final: old: { … }`.
    const once = resolve(change, previous);
    return update(force(previous), once instanceof Func ? apply(change, final, previous) : once);
  });
}

function derivation(recipe: Value): Attrs {
  const unbuilt = new Unknown('it depends on what a builder adds');
  const given: Lazy = later(() => resolve(recipe, final));
  const final: Attrs = new Attrs(
    (name) => {
      if (name === 'finalPackage') return built;
      const found = lookUp(force(given), name);
      return found === undefined ? unbuilt : found;
    },
    () => unbuilt,
  );
  const built: Attrs = new Attrs(
    (name) => {
      if (name === 'overrideAttrs') return unary((change) => derivation(overridden(recipe, change)));
      if (name === 'meta') return later(() => finishMeta(select(given, 'meta', NOTHING)));
      const passed = lookUp(select(given, 'passthru', NOTHING), name);
      // A passthru that cannot be read is taken not to contradict the stated version.
      if (passed !== undefined && !(passed instanceof Unknown && name === 'version')) return passed;
      return BUILT.test(name) ? unbuilt : final.get(name);
    },
    () => unbuilt,
  );
  return built;
}

/** Builders live in package sets too intricate to evaluate, so they are known by name. */
export function builderNamed(name: string): Value | undefined {
  if (PLAIN_BUILDER.test(name)) return unary(derivation);
  if (COMMAND_BUILDER.test(name)) return binary((_name, given) => new Func(() => derivation(given)));
  return undefined;
}
