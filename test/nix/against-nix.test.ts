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

test('no builtin of real Nix is taken for absent', ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const [names] = evaluateWithNix(['builtins.attrNames builtins']) as [string[]];
  for (const name of names) expect(evaluateText(`builtins ? "${name}"`), name).not.toMatchObject({ value: false });
});
