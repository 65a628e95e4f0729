// Forces seeded conditions of the merge path to true or false, and reports those that no test notices.
//   node scripts/verify/conditions.js [--seed 12] [--count 40] [--list]
//   node scripts/verify/conditions.js --again [-t pattern] [test file...]    # only the last run's survivors
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { BaseSequencer, startVitest } from 'vitest/node';
import { instrument, pickConditions } from './conditions/find.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const RESULTS = `${ROOT}dist/conditions.json`;
// Cheapest first.
const TESTS = [
  'test/features/merge/rules/',
  'test/features/merge/',
  'test/scenarios.test.ts',
  'test/github/',
  'test/features/merge/model/',
];
const ABOUT_MERGING = '^(?!examples/|test/scenarios/(triage|checks|roster|labels))';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '12' },
    count: { type: 'string', default: '40' },
    list: { type: 'boolean' },
    again: { type: 'boolean' },
    name: { type: 'string', short: 't', default: ABOUT_MERGING },
  },
});

function readResults() {
  return JSON.parse(readFileSync(RESULTS, 'utf8'));
}

function describe({ file, line, text, value }) {
  return `${file}:${line}  ${text.replace(/\s+/g, ' ').slice(0, 100)}  → ${value}`;
}

function rankOf({ moduleId }) {
  const path = relative(ROOT, moduleId);
  const [closest] = TESTS.filter((start) => path.startsWith(start)).sort((one, other) => other.length - one.length);
  return TESTS.indexOf(closest);
}

class CheapestFirst extends BaseSequencer {
  async sort(files) {
    return files.toSorted((one, other) => rankOf(one) - rankOf(other));
  }
}

/** Parsed comments are kept from one test to the next, which would hide a forced condition of the parser. */
function withoutCache(source) {
  return source.replace('memo(remembered,', 'memo(new Map(),');
}

async function runTests(picked) {
  mkdirSync(`${ROOT}dist`, { recursive: true });
  writeFileSync(RESULTS, JSON.stringify(picked));
  const options = {
    root: ROOT,
    watch: false,
    maxWorkers: 1,
    isolate: false,
    // A timeout would pass for noticing.
    testTimeout: 900_000,
    reporters: ['dot'],
    retry: 10 * picked.length,
    runner: `${ROOT}scripts/verify/conditions/runner.js`,
    env: { CONDITIONS: RESULTS },
    testNamePattern: values.name,
    sequence: { sequencer: CheapestFirst },
  };
  function transform(source, id) {
    const code = instrument(relative(ROOT, id), withoutCache(source), picked);
    return code === source ? undefined : code;
  }
  const plugins = [{ name: 'conditions', enforce: 'pre', transform }];
  await (await startVitest('test', positionals.length > 0 ? positionals : TESTS, options, { plugins })).close();
}

const { total, picked } = pickConditions(ROOT, values.seed, Number(values.count));
if (values.list) {
  console.log(`${picked.map(describe).join('\n')}\n${picked.length} of ${total} conditions`);
} else {
  await runTests(values.again ? readResults() : picked);
  const results = readResults();
  for (const each of results) {
    console.log(`${describe(each)}\n    ${each.noticedBy ?? `SURVIVES the ${each.reached} tests in which it differs`}`);
  }
  const survivors = results.filter(({ noticedBy }) => !noticedBy).length;
  console.log(`${survivors} of ${results.length} survive. The merge path has ${total} conditions.`);
  if (survivors > 0) process.exitCode = 1;
}
