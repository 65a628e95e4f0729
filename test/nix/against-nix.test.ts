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
