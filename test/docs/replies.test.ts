import { join } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { beforeAll, expect, test } from 'vitest';
import { loadScenario } from '../../src/simulator/scenario/load.ts';
import { runCase } from '../../src/simulator/scenario/run-case.ts';
import { ROOT } from '../action/support.ts';
import { nodesOf } from './pages.ts';

const written: string[] = [];

/** The manual shows folded details by their summary and links without brackets, and any commit may stand for another. */
function linesOf(text: string) {
  return text
    .replace(/<details>\s*<summary>(.*?)<\/summary>/g, '▸ $1')
    .replace(/\]\(<(.*?)>\)/g, ']($1)')
    .replace(/\b[0-9a-f]{7}\b/g, 'abcdef0')
    .split('\n')
    .filter(Boolean);
}

/** A quotation may leave lines out. */
function quotes(quotation: string, body: string) {
  const rest = linesOf(body);
  return linesOf(quotation).every((line) => rest.splice(0, rest.indexOf(line) + 1).length > 0);
}

beforeAll(async () => {
  for (const file of ['examples/demo.yml', 'test/docs/replies.yml']) {
    const { world, cases } = loadScenario(join(ROOT, file));
    for (const each of cases) {
      const { failures, scenes } = await runCase(world, each);
      expect(failures).toEqual([]);
      written.push(...scenes.flatMap(({ actions }) => actions.flatMap(({ body }) => body ?? [])));
    }
  }
});

test.each(nodesOf('blockquote').map(({ place, source }) => [place, source.replace(/^> ?/gm, '')]))(
  'the bot really writes what %s quotes',
  (_place, quotation) => {
    const isReal = written.some((body) => quotes(quotation, body));
    expect(isReal, `The nearest that it writes is:\n${closest(quotation, written)}\n`).toBe(true);
  },
);
