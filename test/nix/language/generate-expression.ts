import type { SeededRandom } from './seeded-random.ts';

const TYPES = ['int', 'bool', 'string', 'list', 'set'] as const;
type Type = (typeof TYPES)[number];

/**
 * Forms by result type. `%type` is a subexpression, `%type:v` one that may also use the integer variable `v`.
 * They are well typed because `tryEval` cannot catch a type error, and one would end the whole batch.
 */
const FORMS: Record<Type, string[]> = {
  int: [
    '%int + %int * %int',
    '%int - %int - %int',
    '%int / 3',
    '- %int',
    '%set.%name or %int',
    '%set.${%string} or %int',
    'builtins.length %list',
    'builtins.stringLength %string',
    'builtins.head (%list ++ [ 1 ])',
    "builtins.foldl' (u: v: %int:u:v) %int %list",
    'builtins.compareVersions %string %string',
  ],
  bool: [
    '%bool || %bool && %bool',
    '%bool -> %bool -> %bool',
    '! %bool == %bool',
    '%int < %int',
    '%int >= %int',
    '%string < %string',
    '%string == %string',
    '%list != %list',
    '%set == %set',
    '%int == %string',
    '%set ? %name',
    '%set ? a.b',
    '%int * 1.0 == %int',
    'builtins.elem %int %list',
    'builtins.any (v: %bool:v) %list',
    'builtins.all (v: %bool:v) %list',
    'builtins.isString %int',
    'builtins.hasAttr %string %set',
  ],
  string: [
    '%string + %string',
    '"<${%string}>"',
    "''\n  a\n   ${%string}\n  ''",
    'toString %int',
    'toString %bool',
    'toString %list',
    'builtins.typeOf %set',
    'builtins.concatStringsSep %string (builtins.attrNames %set)',
    'builtins.replaceStrings [ "." "a" ] [ %string "" ] %string',
    'builtins.replaceStrings [ "" ] [ "_" ] "ab"',
    'builtins.concatStringsSep "," (builtins.splitVersion "1.2pre-3")',
    'builtins.substring 0 3 (toString %list)',
  ],
  list: [
    '[ %int %int ]',
    '%list ++ %list',
    'map (v: %int:v) %list',
    'builtins.filter (v: %bool:v) %list',
    'builtins.concatMap (v: %list:v) %list',
    'builtins.concatLists [ %list %list ]',
    'builtins.attrValues %set',
    'builtins.genList (v: %int:v) 3',
    'builtins.sort (u: v: u < v) %list',
    'builtins.catAttrs "a" [ %set %set ]',
  ],
  set: [
    '{ %name = %int; }',
    '%set // %set',
    'rec { a = %int; b = a + 1; }',
    '{ ${%string} = %int; ${null} = 1; }',
    '{ a.b = %int; a = { c = %int; }; }.a',
    '{ inherit ({ a = %int; } // %set) a; }',
    'removeAttrs %set [ %string ]',
    'let v = %int; in rec { inherit v; a = %int:v; }',
    'builtins.mapAttrs (_: v: %int:v) %set',
    'builtins.intersectAttrs %set %set',
    'builtins.listToAttrs [ { name = %string; value = %int; } { name = "a"; value = %int; } ]',
  ],
};

/** Forms of any type, `%same`. The environment variable is a condition that only real Nix can decide. */
const WRAPPERS = [
  'if %bool then %same else %same',
  'let v = %int; in %same:v',
  '(u: %same:u) %int',
  'with %set; %same',
  'with { w = 0; }; with { w = %int; }; %same:w',
  'let v = %int; in with { v = 9; }; %same:v',
  '({ u, v ? u + 1, ... }: %same:u:v) { u = %int; }',
  '(all@{ v ? 1 }: if all ? v then %same else %same:v) { }',
  'let unused = throw "lazy"; in %same',
  'assert %bool || true; %same',
  '{ __functor = self: v: %same:v; } %int',
  'if builtins.getEnv "UPKEEP_UNSET" == "" then %same else %same',
  'if builtins.getEnv "UPKEEP_UNSET" != "" then %same else %same',
];

const LEAVES: Record<Type, string[]> = {
  int: ['0', '1', '2', '7', '(-5)'],
  bool: ['true', 'false'],
  string: ['""', '"a"', '"b"', '"1.2"', '"1.10pre"', '"é"', '"__proto__"'],
  list: ['[ ]', '[ 1 ]', '[ 3 1 2 ]'],
  set: ['{ }', '{ a = 1; }', '{ b = 2; a = 3; }', '{ "10" = 1; "9" = 2; }'],
};

function generate(random: SeededRandom, type: Type, depth: number, variables: string[]): string {
  if (depth === 0 || random.below(6) === 0) return random.pick([...LEAVES[type], ...(type === 'int' ? variables : [])]);
  const form = random.pick(random.below(3) === 0 ? WRAPPERS : FORMS[type]);
  const filled = form.replace(/%(\w+)((?::\w)*)/g, (_, hole: Type | 'same' | 'name', bound: string) => {
    if (hole === 'name') return random.pick(['a', 'b', 'constructor']);
    // Keeping `v` out of its own definition rules out infinite recursion.
    const visible = bound || !form.startsWith('let v') ? variables : variables.filter((name) => name !== 'v');
    return generate(random, hole === 'same' ? type : hole, depth - 1, [...visible, ...bound.split(':').slice(1)]);
  });
  return `(${filled})`;
}

/** An expression that real Nix evaluates to plain data. */
export function generateExpression(random: SeededRandom): string {
  return generate(random, random.pick(TYPES), 1 + random.below(4), []);
}
