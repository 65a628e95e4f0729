import type { SeededRandom } from '../../../nix/language/seeded-random.ts';

/** The first choice four times in five, so that most packages are one step away from plain. */
function mostly(random: SeededRandom, ...choices: string[]) {
  return random.below(5) > 0 ? (choices[0] as string) : random.pick(choices);
}

function assertions(random: SeededRandom) {
  return mostly(
    random,
    '',
    'assert true;',
    'assert false; # why\nassert with lib; let a = ";"; in a == { b = 1; };',
    'assert { a = 1; a = 2; };',
    'assert true; with lib;',
    'assert true; let lib = null; in',
    'assert true; lib:',
    'assertion',
  );
}

/** How teams were named before `meta.teams`. */
function joinedLists(random: SeededRandom, depth = 0): string {
  const terms = Array.from({ length: 1 + random.below(2) }, () => {
    if (depth < 2 && random.below(4) === 0) return `(${joinedLists(random, depth + 1)})`;
    const team = mostly(random, 'manual', 'synced', 'doubtful', 'bare', 'none');
    const lib = random.pick(['lib.', '']);
    return random.pick([
      `${lib}teams.${team}.${mostly(random, 'members', 'members2', 'members.first', 'members or [ ]')}`,
      `[ ${mostly(random, 'first', `${lib}maintainers.third`, 'twin # second\n', '# ]\n')} ]`,
    ]);
  });
  const opening = mostly(random, 'with lib.maintainers;', '', 'with maintainers;', 'with lib.teams;', 'with lib;');
  return `${opening} ${terms.join(mostly(random, ' ++ ', '\n  ++ ', ' + ', ' '))}`;
}

const TRAP = 'stdenv.mkDerivation { version = "trap"; meta.maintainers = [ lib.maintainers.third ]; }';

/** A package that is plain, or looks it while scoping, `passthru` or an operator changes its meaning. */
export function generatePackage(random: SeededRandom): string {
  const builder = random.pick([
    'stdenv.mkDerivation',
    'buildGoModule',
    'rustPlatform.buildRustPackage',
    'python3Packages.buildPythonApplication',
    'python3.pkgs.buildPythonPackage',
    'stdenvNoCC.mkDerivation',
    'buildNpmPackage',
    'buildDotnetModule',
    'buildGo124Module',
    'buildGoLatestModule',
    'gcc15Stdenv.mkDerivation',
    'clangStdenv.mkDerivation',
    'llvmPackages_19.stdenv.mkDerivation',
    'python313Packages.buildPythonPackage',
    'python312.pkgs.buildPythonApplication',
  ]);
  // Older packages open the set that has the builder.
  const dot = builder.lastIndexOf('.');
  const isOpened = dot > 0 && random.below(4) === 0;
  const callee = isOpened
    ? `with ${builder.slice(0, dot)}; ${mostly(random, '', 'with lib;', `let ${builder.slice(dot + 1)} = _: { }; in`)} ${builder.slice(dot + 1)}`
    : builder;
  const formals = mostly(
    random,
    random.pick(['lib,', 'lib']),
    '',
    'lib ? null',
    'lib, first ? lib.maintainers.third,',
    'lib, maintainers ? { first.githubId = 9; },',
    'lib, ...',
    'lib2,',
  );
  const locals = mostly(
    random,
    random.pick(['', 'let version = "2"; other = 1; in']),
    'let first = lib.maintainers.third; in',
    'let lib = { maintainers.first.githubId = 9; }; in',
    'let maintainers = { first.githubId = 9; }; teams = { }; in',
    `let ${builder.split('.')[0]} = null; in`,
    'let inherit (lib) version; in',
    'let version = "2" + "b"; in',
    'let inherit (lib) maintainers teams; in',
    'let inherit (lib.maintainers) first; inherit (other) second; in',
    'let inherit lib; version = other; other = "5"; in',
    'let maintainers = lib.teams; first = second; second = lib.maintainers.twin; in',
    'let version = version; first = first.first; maintainers = maintainers ++ [ ]; in',
    'let meta = { maintainers = [ lib.maintainers.third ]; }; passthru = { meta = { }; }; in',
    'let meta.maintainers = [ lib.maintainers.third ]; other = "6"; in',
    'with lib;',
    'with lib; with other;',
    'let teams.manual.members = [ ]; in',
    'let version = "2"; in let version = "3"; in',
    'let version = "2"; in with lib; let other = 1; in',
    'let other.maintainers.first.githubId = 9; in with lib; with other;',
  );
  const [open, close] = random.pick([
    ['{', '}'],
    ['rec {', '}'],
    [
      `(${random.pick(['', '\n  '])}${mostly(random, 'finalAttrs:', '', 'first:', 'lib:', 'version:', 'maintainers:', 'teams:')} ${mostly(random, '', locals, 'let version = "4"; in', 'other:')} ${random.pick(['', 'rec '])}{`,
      mostly(random, '})', '}\n)', '} // { version = "7"; })'),
    ],
  ]);
  const version = mostly(
    random,
    'version = "1.0";',
    '',
    'inherit version;',
    'inherit other version;',
    'inherit (other) version;',
    'inherit other; # version\n',
    'version = "a\\nb";',
    'version = "1" + "2";',
    'version = "${"1"}";',
    'version = "${other}.${other}-1";',
    'version = "$${other}${other}\\n";',
    'version = other;',
    'version = other; other = "7";',
    '"version" = "3";',
    'version = 1;',
    'version = "é→";',
  );
  const extra = mostly(
    random,
    'pname = "x";',
    'first = lib.maintainers.third;',
    'lib = null;',
    'passthru.version = "9";',
    'passthru.meta = { };',
    'passthru.tests = { };',
    'passthru = { version = "9"; };',
    'passthru = { a = 1; } // { meta = { }; };',
    'passthru = rec { a = 1; };',
    'passthru = { ${"me" + "ta"} = { }; };',
    'passthru."meta" = { };',
    'inherit passthru;',
    '__functor = _: _: { };',
    '${pname} = 1;',
    'meta.teams = [ lib.teams.manual ];',
    'a = ;',
    'a = 1; a = 2;',
  );
  const maintainers = mostly(
    random,
    random.pick([
      'maintainers = with lib.maintainers; [ second first second ];',
      'maintainers = [ lib.maintainers.first ];',
      'maintainers = [ ];',
      'maintainers = lib.teams.manual.members;',
      `maintainers = ${joinedLists(random)};`,
      `maintainers = ${joinedLists(random)};`,
      '',
    ]),
    'maintainers = with maintainers; [ first ];',
    'maintainers = [ maintainers.first ];',
    'maintainers = [ first ];',
    'maintainers = with lib.maintainers; [ offline twin first ];',
    'maintainers = with lib.maintainers; [ first misspelt ];',
    'maintainers = with lib.maintainers; [ map ];',
    'maintainers = with lib.maintainers; [ maintainers.first ];',
    'maintainers = with lib.teams; [ first ];',
    'maintainers = [ lib.teams.first ];',
    'maintainers = with lib.maintainers; [ first ] ++ [ second ];',
    'maintainers = with lib.maintainers; [ first # second\n ];',
    'maintainers = with lib.maintainers; [ first.githubId 1 ];',
    'maintainers = [ lib.maintainers."first" lib."maintainers.second" ];',
    'maintainers = [ (lib.maintainers.none or lib.maintainers.first) ];',
    'maintainers = [ lib.maintainers.${"first"} other.maintainers.first ];',
    'maintainers = lib.maintainers.first;',
    'maintainers = [ lib.teams.manual.members ];',
    'maintainers = with lib; with maintainers; [ first ] ++ teams.manual.members;',
    'inherit (lib.teams.manual) maintainers;',
    'inherit maintainers;',
    'maintainers = [ lib.maintainers.first ]; nonTeamMaintainers = [ ];',
  );
  const teams = mostly(
    random,
    random.pick(['', 'teams = [ lib.teams.manual ];']),
    'teams = with lib.teams; [ synced manual synced ];',
    'teams = [ teams.manual ];',
    'teams = with lib.teams; [ none ];',
    'teams = [ lib.teams.doubtful lib.teams.bare ];',
    'teams = [ lib.teams.bare ];',
  );
  const meta = `meta = ${mostly(random, random.pick(['', 'with lib; ']), 'rec ', 'with lib; rec ', 'with lib;', 'with stdenv; ')}{ ${maintainers} ${teams} }${mostly(random, '', ' // { maintainers = [ ]; }')};`;
  const tail = mostly(random, '', ' // { version = "8"; }', '.passthru', ' { }', '\n# note', ` // ${TRAP}`);
  const head = `${mostly(random, '', '', 'args@', 'lib @ ', 'teams@')}{ ${mostly(random, `${builder.split('.')[0]},`, '')} ${formals} }${mostly(random, '', '@first', '@lib', '@args', ' ')}:`;
  return `${head}\n${assertions(random)} ${locals}\n${assertions(random)} ${callee} ${open} ${version} ${extra} ${random.below(12) > 0 ? meta : random.pick(['', 'inherit meta;'])} ${close}${tail}\n`;
}
