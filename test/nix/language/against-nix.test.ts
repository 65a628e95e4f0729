import { expect, test } from 'vitest';
import { evaluateText } from './evaluate-text.ts';
import { generateExpression } from './generate-expression.ts';
import { evaluateWithNix, hasNix, NO_NIX } from './real-nix.ts';
import { SeededRandom } from './seeded-random.ts';

const EXPRESSIONS = 1500;

test.for([
  { seed: 1, strict: true },
  { seed: 2, strict: false },
])(
  'a value is what real Nix gives, or unknown (seed $seed, strict $strict)',
  { timeout: 60_000 },
  ({ seed, strict }, { skip }) => {
    skip(!hasNix, NO_NIX);
    const random = new SeededRandom(seed);
    const sources = Array.from({ length: EXPRESSIONS }, () => generateExpression(random));
    const expected = evaluateWithNix(sources);
    let known = 0;
    for (const [index, source] of sources.entries()) {
      const result = evaluateText(source, { strict });
      if (!result.known) continue;
      known++;
      expect(result.value, source).toEqual(expected[index]);
    }
    // Always answering "unknown" would otherwise pass.
    expect(known / EXPRESSIONS).toBeGreaterThan(0.75);
  },
);

test('a search among alternatives splits as in real Nix, or is unknown', ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const random = new SeededRandom(3);
  const parts = ['a', 'ab', 'b+', 'a*', '0', '[1-9][0-9]*', '(a)b', '^a', 'b$', 'ba?'];
  const sources = Array.from({ length: 600 }, () => {
    const pattern = `${random.pick(parts)}|${random.pick(parts)}`;
    const text = Array.from({ length: random.below(7) }, () => random.pick(['a', 'b', '0', '1', '.'])).join('');
    return `builtins.split "${random.pick([pattern, `(${pattern})`, `(${pattern})b?`])}" "${text}"`;
  });
  const expected = evaluateWithNix(sources);
  const results = sources.map((source) => evaluateText(source));
  for (const [index, result] of results.entries())
    if (result.known) expect(result.value, sources[index]).toEqual(expected[index]);
  expect(results.filter(({ known }) => known).length).toBeGreaterThan(400);
});

test('a set that is filtered by hand has what it has in real Nix', ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const random = new SeededRandom(4);
  const condition = () => random.pick(['true', 'false', 'x == "a"', 'x != "b"']);
  const pair = () => `{ name = ${random.pick(['x', 'x', '"a"', '"${x}${x}"'])}; value = [ x ${random.below(100)} ]; }`;
  const list = (depth: number): string =>
    random.pick([
      () => `[ ${random.upTo(2, pair).join(' ')} ]`,
      () => `optional (${condition()}) ${pair()}`,
      () => 'optional false { name = throw "unused"; }',
      () => `map (x: ${pair()}) [ x "c" ]`,
      () => (depth > 0 ? `if ${condition()} then ${list(depth - 1)} else ${list(depth - 1)}` : '[ ]'),
      () => (depth > 0 ? `let y = x; in let x = "${random.pick(['b', '${y}'])}"; in ${list(depth - 1)}` : '[ ]'),
    ])();
  const sources = Array.from(
    { length: 400 },
    () => `with builtins; let
      optional = condition: item: if condition then [ item ] else [ ];
      set = listToAttrs (concatMap (x: ${list(2)}) [ "a" "b" "c" "a" ]);
    in [ (set ? a) (set.b or null) (set ? aa) (set ? d) set ]`,
  );
  const expected = evaluateWithNix(sources);
  for (const [index, source] of sources.entries())
    expect(evaluateText(source, { strict: false }), source).toEqual({ known: true, value: expected[index] });
});

test('no builtin of real Nix is taken for absent', ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const [names] = evaluateWithNix(['builtins.attrNames builtins']) as [string[]];
  for (const name of names) expect(evaluateText(`builtins ? "${name}"`), name).not.toMatchObject({ value: false });
});

test('names that give syntax its meaning, and the order of strings, are as in real Nix', ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const operations = ['7 - 2', '-7', '7 * 2', '7 / 2', '7 < 2', '7 > 2', '7 <= 2', '7 >= 2', '7 + 2'];
  const shadowed = ['__sub', '__mul', '__div', '__lessThan', '__add'].flatMap((name) => {
    const meaning = name === '__lessThan' ? 'a: b: a == 7' : 'a: b: [ a b ]';
    return operations.flatMap((operation) => [
      `let ${name} = ${meaning}; in ${operation}`,
      `(${name}: ${operation}) (${meaning})`,
      `({ ${name} ? ${meaning} }: ${operation}) { }`,
      `(rec { ${name} = ${meaning}; it = ${operation}; }).it`,
      `({ ${name} = ${meaning}; it = ${operation}; }).it`,
      `with { ${name} = ${meaning}; }; ${operation}`,
    ]);
  });
  const names = '{ "😀" = 1; "～" = 2; "é" = 3; z = 4; "～😀" = 5; "～～" = 6; }';
  const sources = [
    ...shadowed,
    'let __sub = a: b: 1; in throw "a" - throw "b"',
    'with { __head = _: 0; }; __head [ 1 ]',
    '{ __overrides.a = 2; a = 1; }.a',
    'let __overrides.a = 2; a = 1; in a',
    `builtins.attrNames ${names}`,
    `builtins.attrValues ${names}`,
    'builtins.sort builtins.lessThan [ "😀" "～" "z" ]',
    '[ ("😀" < "～") ("～" < "😀") (builtins.compareVersions "😀" "～") ]',
  ];
  const expected = evaluateWithNix(sources);
  for (const [index, source] of sources.entries())
    expect(evaluateText(source, { strict: false }), source).toEqual({ known: true, value: expected[index] });
});

test.for([
  '(rec { __overrides = { a = 2; }; a = 1; }).a',
  '(rec { "__overrides".a = 2; a = 1; b = a; }).b',
  'let __overrides.a = 2; in (rec { inherit __overrides; a = 1; }).a',
  '{ set = rec { a = 1; }; set.__overrides.a = 2; }.set.a',
  'let { __overrides.body = 2; body = 1; }',
  'let __findFile = _: _: 2; in <a>',
])('%s is unknown', (source) => {
  expect(evaluateText(source, { strict: false })).toMatchObject({ known: false });
});
