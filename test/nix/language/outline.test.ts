import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { hashOf } from '../../../src/nix/language/outline/outline.ts';
import { parseLazily } from '../../../src/nix/language/outline/parse-lazily.ts';
import { skim } from '../../../src/nix/language/outline/skim.ts';
import { MAX_NESTING, NixSyntaxError, parse } from '../../../src/nix/language/syntax/parser.ts';
import { generateExpression } from './generate-expression.ts';
import { SeededRandom } from './seeded-random.ts';

// The outline is a fast path: with it, a file must give the same tree, or the same error at once.

const FRAGMENTS = [
  ..."{ } [ ] ( ) ${ \" '' ' $ \\ ; : , . ... = @ ? ! - + * / // ++ -> |> < > == != && || /* */ # ~ ./ ../ _ a b 0 1 .5 e".split(
    ' ',
  ),
  ...'let in rec with assert if then else inherit or'.split(' ').flatMap((keyword) => [keyword, ` ${keyword} `]),
  ...'== < // + - -> && ? a'.split(' ').map((token) => ` ${token} `),
  ...['a = 1;', 'a.b = { };', '"a" = 1;', '${"a"} = 1;', '${a} = 1;', 'inherit a;', 'a,', 'a: ', '{ }'],
  ...[' ', ' ', '\n', '\t', '\r', '\0', '\uFEFF', '\ud800', 'é', '\u0122'],
];

const SAMPLES = [
  `{ lib, flag ? false, ... }@args:
  let inherit (lib) a; b.c = ./d/\${a}.nix; b.d.e = ../.; b.d.f = /g; in rec {
    "e\${a}".f = if !flag && 1.5 < 2 then -1 else a.b.\${c} or 0; # note
    script = ''
      echo ''\${HOME} $\${x} ''' ''\\n \${b.c or "none\\n$\${y}"}
    '';
    /* more */ meta = with lib; assert args ? a.b; { list = [ a (x: -x) "s" ] ++ [ ]; } // { };
  }`,
  '{ a, b, }: { a = 1; b.c = a == b; "c" = a; or = [ a.b 2 ]; inherit d e; }',
  '{ a = { b = { c = 1; }; }; a.b.d = 2; a = { e = 3; }; "é→" = 4; }',
  '{ a = "x y"; b = 007; c = { d = "é"; e = { }; f = 1234567890123456; }; g = { }: 1; h = { } // a; i = "$"; j = 1.5; }',
  '{ a = { b = 1; c = "d"; }; e = { f = { g = ""; }; }; or = 2; }',
  `let ${Array.from({ length: 60 }, (_, index) => `a${index} = { b = ${index}; };`).join(' ')} c.d = 1; c.e = 2; in a1`,
  '{ x = { a = { b = 1; }; a.c = 2; ${d}.e = 3; "f${g}" = 4; inherit (h) i j; inherit; }; y = { z = rec { k = 1; }; z.l = 2; }; }',
  '{ a_name_of_more_than_sixteen_bytes = 1; a_name_of_more_than_sixteen_bytez = 2; sixteen_bytes_16 = inherits; /***/ }',
  'a || b && c == d + e * f ++ g ? h.i // !j + -k.l m / n - o -> p -> q != r < s',
  'assert a; assert { b = 1; } == c; { d = assert e; 1; }',
  'a@{ b }: let c = 1; d = { }: a; in c -> d ? e || c > 0',
  `{ ${Array.from({ length: 50 }, (_, index) => `a${index}.b=${index};`).join('')} a = 1; }`,
];

/** Every binding is asked for by its name, as evaluation does, before all are listed. */
function outcome(source: string, parser: typeof parse): string {
  const names = new Set(source.match(/[A-Za-z_][\w'-]*/g));
  let tree: unknown;
  try {
    tree = parser(source, 'file.nix');
  } catch (error) {
    if (error instanceof NixSyntaxError) return error.message;
    throw error;
  }
  return JSON.stringify(tree, (key, value) =>
    key === 'bindings' ? [[...names].map((name) => value.get(name)?.end), [...value]] : value,
  );
}

function expectSame(sources: string[], leastOutlined: number) {
  const outlined = sources.filter((source) => skim(source));
  expect(outlined.length).toBeGreaterThanOrEqual(leastOutlined);
  for (const source of outlined) {
    expect(outcome(source, parseLazily), JSON.stringify(source)).toBe(outcome(source, parse));
  }
}

test('the committed skimmer is what its source compiles to', () => {
  const script = fileURLToPath(new URL('../../../scripts/compile-skimmer.js', import.meta.url));
  expect(execFileSync(process.execPath, [script, '--check'], { encoding: 'utf8' })).toBe('');
}, 120_000);

test('ordinary files are outlined', () => expectSame(SAMPLES, SAMPLES.length));

test('generated expressions', () => {
  const random = new SeededRandom(4);
  expectSame(
    Array.from({ length: 500 }, () => generateExpression(random)),
    300,
  );
});

test('random fragments', () => {
  const random = new SeededRandom(5);
  const text = () => random.upTo(6, () => random.pick(FRAGMENTS)).join('');
  const frames = [
    text,
    () => `{ ${text()} }`,
    () => `[ a${text()} ]`,
    () => `{ x = a ${text()}; }`,
    () => `{${text()}}: a`,
  ];
  expectSame(
    Array.from({ length: 40_000 }, () => random.pick(frames)()),
    2000,
  );
});

test('damaged files', () => {
  const random = new SeededRandom(6);
  const damage = (source: string) => {
    const at = random.below(source.length);
    return (
      source.slice(0, at) + random.upTo(2, () => random.pick(FRAGMENTS)).join('') + source.slice(at + random.below(4))
    );
  };
  expectSame(
    Array.from({ length: 10_000 }, () => damage(random.pick(SAMPLES))),
    1000,
  );
});

test('chains of operators', () => {
  const random = new SeededRandom(8);
  const operand = () =>
    `${random.pick(['', '', '', '!', '-'])}${random.pick(['a', 'a b', '(a)', 'a.b or c', 'a ? b'])}`;
  const link = () => ` ${random.pick('-> || && == != < <= > >= // + - * / ++'.split(' '))} ${operand()}`;
  expectSame(
    Array.from({ length: 5000 }, () => operand() + random.upTo(5, link).join('')),
    3000,
  );
});

test('statements that define one name in parts, at any depth', () => {
  const random = new SeededRandom(9);
  const name = () => random.pick(['a', 'b', 'c', '"a"', '${d}']);
  const statement = (depth: number): string => {
    if (random.below(8) === 0) return `inherit ${random.pick(['', '(e)'])} ${random.pick(['a', 'b c'])};`;
    const path = [name(), ...random.upTo(3, name)].join('.');
    return `${path} = ${depth > 0 && random.below(3) > 0 ? set(depth - 1) : '1'};`;
  };
  const set = (depth: number) => `${random.pick(['', 'rec '])}{ ${random.upTo(3, () => statement(depth)).join(' ')} }`;
  const sources = Array.from({ length: 3000 }, () => `{ x = ${set(2)}; }`);
  expectSame(sources, sources.length);
  expect(sources.filter((source) => outcome(source, parse).includes('already defined')).length).toBeGreaterThan(300);
});

test('a name with hundreds of parts, and an outline that is larger than usual', () => {
  const parts = Array.from({ length: 600 }, (_, index) => `a.b${index} = 1;`).join(' ');
  expectSame([`{ ${parts} }`, `{ ${parts} a.b0 = 2; }`], 2);
  expect(parseLazily(`[ ${'[]'.repeat(300_000)} ]`, 'file.nix').items).toHaveLength(300_000);
  expect(skim(`[ ${'[]'.repeat(300_000)} ]`)).toBeDefined();
});

test('a pattern takes no room for what its fallbacks hold', () => {
  const list = `[ ${'1 '.repeat(2_200_000)}]`;
  expect(skim(`{ a ? ${list} }: 1`)).toBeDefined();
});

test('long chains within each other do not exhaust the stack', () => {
  const source = `${'('.repeat(200)}a${`${' + a'.repeat(400)})`.repeat(200)}`;
  expect(parseLazily(source, 'file.nix').kind).toBe('binary');
});

test.each<[string, (depth: number) => string]>([
  ['parentheses', (depth) => `${'('.repeat(depth)}a${')'.repeat(depth)}`],
  ['lists', (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`],
  ['functions', (depth) => `${'a: '.repeat(depth)}a`],
  ['operators', (depth) => `${'a ++ '.repeat(depth)}a`],
  ['negations', (depth) => `${'!'.repeat(depth)}a`],
  ['fallbacks', (depth) => `${'a.b or '.repeat(depth)}a`],
  ['a selection in lists', (depth) => `${'['.repeat(depth)}a.b${']'.repeat(depth)}`],
  ['paths to a string', (depth) => `{ ${'a.'.repeat(depth)}a = "b"; }`],
  ['attribute paths', (depth) => `{ ${'a.'.repeat(depth)}a = 1; }`],
])('the limit on nesting holds for %s', (_, nest) => {
  const depths = [MAX_NESTING - 10, MAX_NESTING - 3, MAX_NESTING - 2, MAX_NESTING - 1, MAX_NESTING, 50_000];
  expectSame(
    depths.map((depth) => `{ x = ${nest(depth)}; }`),
    1,
  );
});

test('a binding stays the same object when its set is listed', () => {
  const { bindings } = parseLazily('{ a = { b = 1; }; c = 2; }', 'file.nix');
  const before = bindings.get('a');
  expect([...bindings.keys()]).toEqual(['a', 'c']);
  expect(bindings.get('a')).toBe(before);
});

test('a name is not found in a statement that only starts like it', () => {
  const { bindings } = parseLazily('{ a.b = 1; "c" = 2; }', 'file.nix');
  expect(['a.b', '"c"', ''].map((name) => bindings.get(name))).toEqual([undefined, undefined, undefined]);
});

test('names with the same hash stay apart', () => {
  const random = new SeededRandom(7);
  const seen = new Map<number, string>();
  let pair: string[] | undefined;
  while (!pair) {
    const name = `n${random.below(2 ** 31).toString(36)}`;
    const other = seen.get(hashOf(name));
    if (other && other !== name) pair = [name, other];
    seen.set(hashOf(name), name);
  }
  const [one, other] = pair;
  expectSame([`{ ${one} = ${other}; }`, `{ ${one}.a = 1; ${other}.b = 2; }`, `{ ${one} = 1; ${other} = 2; }`], 2);
});
