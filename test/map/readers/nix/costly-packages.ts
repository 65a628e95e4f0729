const PRELUDE = `with builtins; let
  grow = n: s: if n == 0 then s else grow (n - 1) (s + s);
  twice = n: f: x: if n == 0 then x else twice (n - 1) f (f x);
  range = genList (x: x);
  s = grow 21 "a";
  t = grow 21 "a";
  list = range 20000;
  set = listToAttrs (map (i: { name = toString i; value = i; }) (range 4000));
  often = f: any (i: f i == 0.5) list;
in`;

export function withMeta(meta: string) {
  return `{ lib, stdenv }: ${PRELUDE} stdenv.mkDerivation { version = "1"; meta = { ${meta}; }; }`;
}

const REPEATED = {
  comparison: 's < t',
  equality: 's == t',
  membership: 'elem s [ t ]',
  concatenation: 'stringLength (s + s)',
  interpolation: 'stringLength "${s}${s}"',
  toString: 'stringLength (toString [ s s s s ])',
  substring: 'substring 1 (-1) s',
  joining: 'concatStringsSep s [ "" "" "" ]',
  replacing: 'replaceStrings [ "a" ] [ s ] (grow 10 "a")',
  'searching for long strings': 'replaceStrings [ "${grow 16 "a"}b" ] [ "" ] (grow 17 "a")',
  backtracking: 'match "(a+)+b" (grow 6 "a")',
  'backtracking that just finishes': 'match "(a+)+b" "${grow 4 "a"}aaaa"',
  'polynomial backtracking': 'match "a*a*a*b" (grow 5 "a")',
  'a long pattern': 'match (grow 12 "[") ""',
  splitting: 'split "" s',
  'splitting into groups': 'split (grow 10 "()") (grow 8 "a")',
  versions: 'compareVersions (grow 20 "1.") "1"',
  'a name': 'parseDrvName s',
  'a base name': 'baseNameOf (grow 21 "/")',
  'JSON of many values': 'fromJSON "[${grow 22 "{},"}1]"',
  'a long attribute name': '{ ${s} = 1; } ? ${t}',
  'a long path': 'pathExists (./. + grow 10 "/a")',
  'a long message': 'throw s',
  genList: 'length (range 1000000)',
  map: 'length (map (x: x) list)',
  'joining lists': 'length (list ++ list)',
  sort: 'length (sort lessThan list)',
  groupBy: 'groupBy toString list',
  unique: 'lib.unique list',
  'equal lists': 'list == list',
  'deep equality': 'let tree = _: twice 60 (x: [ x x ]) 1; in tree 1 == tree 2',
  'a tree as text': 'toString (twice 60 (x: [ x x ]) [ ])',
  'merged sets': 'length (attrNames (twice 200 (x: x // { a = 1; }) set))',
  'misses in merged sets': 'twice 200 (x: x // { }) set ? ${"x${toString i}"}',
  'zipped sets': 'attrNames (zipAttrsWith (_: x: x) (genList (_: set) 1000))',
  'lists that may agree': 'if currentTime > 0 then list else tail list',
};

/** Each is far more work than a pull request is allowed, though most have few characters. */
export const COSTLY: Record<string, () => string> = {
  ...Object.fromEntries(
    Object.entries(REPEATED).map(([name, work]) => [name, () => withMeta(`broken = often (i: ${work})`)]),
  ),
  'one string many times': () => withMeta('knownVulnerabilities = genList (_: s) 400'),
  'a long login': () => withMeta('maintainers = genList (i: { githubId = i; github = s; }) 1000'),
  'a team name many times': () =>
    withMeta('teams = let name = grow 15 "a"; in genList (_: { shortName = name; }) 9000'),
  'a team many times': () =>
    withMeta('teams = let members = map (i: { githubId = i; }) list; in map (_: { inherit members; }) list'),
  'a tree of licences': () => withMeta('license = twice 60 (x: [ x x ]) "a"'),
  'many values kept': () => withMeta('broken = length (range 2400000) == 0'),
  'many sets kept': () => withMeta('broken = any (x: x ? b) (genList (a: { inherit a; }) 500000)'),
  'a file of many tokens': () => withMeta(`broken = length [ ${'1 '.repeat(900_000)}] == 0`),
  'a file of many sets': () => withMeta(`broken = length [ ${'{}'.repeat(900_000)}] == 0`),
  'a file of many escapes': () => withMeta(`broken = "${'\\n'.repeat(900_000)}" == ""`),
  'a file of many lines': () => withMeta(`broken = ''${'\n'.repeat(900_000)}'' == ""`),
};
