import { expect, test } from 'vitest';
import type { Expr } from '../../../src/nix/language/syntax/ast.ts';
import { NixSyntaxError, parse } from '../../../src/nix/language/syntax/parser.ts';
import { evaluateWithNix, hasNix, NO_NIX } from './real-nix.ts';
import { SeededRandom } from './seeded-random.ts';

const FRAGMENTS = [
  ..."{ } [ ] ( ) ${ \" '' ' $ \\ ; : , . ... = @ ? ! - + / // ++ -> |> <| < > == /* */ # ~ ./ a b 1 .5".split(' '),
  ...'let in rec with assert if then else inherit or'.split(' ').map((keyword) => ` ${keyword} `),
  ...[' ', '\n', '\r', '\0', '\uFEFF', '\ud800', 'é'],
];

const SAMPLE = `{ lib, flag ? false, ... }@args:
let inherit (lib) a; b.c = ./d/\${a}.nix; in rec {
  "e\${a}".f = if !flag && 1.5 < 2 then <g/h> else https://example.org; # note
  script = ''
    echo ''\${HOME} \${b.c or "none\\n"}
  '';
  meta = with lib; assert args ? a; { list = [ a (x: -x) ] ++ [ ]; } // { };
}`;

function tryParse(source: string): Expr | undefined {
  try {
    return parse(source, 'fuzz.nix');
  } catch (error) {
    if (error instanceof NixSyntaxError && /^fuzz\.nix:\d+:\d+: ./.test(error.message)) return undefined;
    throw new Error(`crashed on ${JSON.stringify(source)}`, { cause: error });
  }
}

function expectBothOutcomes(sources: string[]) {
  const accepted = sources.filter(tryParse).length;
  expect(accepted).toBeGreaterThan(50);
  expect(sources.length - accepted).toBeGreaterThan(50);
}

test('random fragments give a tree or a syntax error', () => {
  const random = new SeededRandom(1);
  expectBothOutcomes(Array.from({ length: 5000 }, () => random.upTo(10, () => random.pick(FRAGMENTS)).join('')));
});

test('a damaged file gives a tree or a syntax error', () => {
  const random = new SeededRandom(2);
  const damage = (source: string) => {
    const at = random.below(source.length);
    return source.slice(0, at) + random.pick(FRAGMENTS) + source.slice(at + random.below(4));
  };
  expectBothOutcomes(Array.from({ length: 5000 }, () => damage(damage(SAMPLE))));
});

test('a file cut short anywhere is rejected or parsed, never a crash', () => {
  for (let length = 0; length < SAMPLE.length; length++) tryParse(SAMPLE.slice(0, length));
  expect(tryParse(SAMPLE)?.kind).toBe('lambda');
});

function textOf(node: string | Expr | undefined): string | undefined {
  if (typeof node !== 'object') return node;
  if (node.kind === 'string') return node.value;
  const texts = node.kind === 'template' ? node.parts.map(textOf) : [undefined];
  return texts.includes(undefined) ? undefined : texts.join('');
}

test.for(['"', "''"])('strings in %s read as real Nix reads them', (quote, { skip }) => {
  skip(!hasNix, NO_NIX);
  const random = new SeededRandom(3);
  const pieces = [
    ' ',
    ' ',
    '  ',
    '\n',
    '\n  ',
    '\r\n',
    '\t',
    'a',
    '$',
    "'",
    '\\',
    '\\n',
    "''$",
    "'''",
    "''\\n",
    "''\\ ",
    '${" b"}',
  ];
  const sources = Array.from(
    { length: 4000 },
    () => quote + random.upTo(9, () => random.pick(pieces)).join('') + quote,
  );
  const strings = sources.filter((source) => textOf(tryParse(source)) !== undefined);
  expect(strings.length).toBeGreaterThan(2000);
  const expected = evaluateWithNix(strings);
  for (const [index, source] of strings.entries()) {
    expect(textOf(tryParse(source)), JSON.stringify(source)).toBe(expected[index]);
  }
});
