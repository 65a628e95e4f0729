// Plays random histories against the merge path: node scripts/verify/model.js [--histories N] [--from SEED]
// With --teamwork every key that widens who may merge is on, and most histories try to abuse one.
// With --break it breaks each guard in turn, in a bundled copy of the source, and looks for a history that notices.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const HISTORY = 'test/features/merge/model/history.ts';
const STORIES_TOLD = 3;
const ROWS = [
  ['Runs, and their requests', 'runs', 'requests'],
  ['Two runs at once', 'two runs at once'],
  ['Crashes, rate limits, 502s', 'crash', 'rate limit', '502'],
  ["Someone's act in the middle of a run", 'interference'],
  ['Merges of the base, and merges that undo a commit', 'merges of the base', 'merges that undo a commit'],
  ['Several merge bases, commits that cancel out', 'several merge bases', 'commits that cancel out'],
  ['Files that the base moved', 'files that the base moved'],
  ['Changes to a package inside another', 'nested changes'],
  ['Jobs that reported again', 're-runs'],
  ['Stops with a reason, titles that hold', 'stops with reasons', 'titles that hold'],
  ['Commands that had to be carried out', 'commands owed'],
  ['Merges, entries in the queue, auto-merges armed', 'merged', 'queued', 'armed'],
  ['Landed trees judged: by merge, squash, rebase', 'landed by merge', 'landed by squash', 'landed by rebase'],
  ['Entries taken out, auto-merges disarmed', 'dequeued', 'disarmed'],
  ['Duplicate replies removed', 'duplicates removed'],
];
const TEAM_ROWS = [
  ['Housekeeping: clean, with a stowaway', 'housekeeping', 'housekeeping with a stowaway'],
  ['Merges by joint consent, with companions', 'merged jointly', 'merged with companions'],
  ["Merges on a peer's approval, on what outlasted housekeeping", 'merged with a peer', 'merged after housekeeping'],
];
let copies = 0;

function breaking({ name, file, from, to }) {
  const path = join(ROOT, 'src', file);
  const parts = readFileSync(path, 'utf8').split(from);
  if (parts.length !== 2) throw new Error(`"${name}": ${file} holds "${from}" ${parts.length - 1} times, not once`);
  const broken = { contents: parts.join(to), loader: 'ts' };
  return {
    name: 'break',
    setup: (on) => on.onLoad({ filter: /\.ts$/ }, (load) => (load.path === path ? broken : null)),
  };
}

/** The copy goes into dist/, where it finds node_modules and the descriptions of GitHub's API. */
async function load(entry, guard) {
  const outfile = join(ROOT, 'dist', `model-${process.pid}-${copies++}.js`);
  mkdirSync(join(ROOT, 'dist'), { recursive: true });
  const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external', logLevel: 'error' };
  await build({ ...options, entryPoints: [join(ROOT, entry)], outfile, plugins: guard ? [breaking(guard)] : [] });
  try {
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(outfile);
  }
}

function printTable(totals, teamwork) {
  console.log('| | Count |\n|---|--:|');
  for (const [title, ...keys] of teamwork ? [...ROWS, ...TEAM_ROWS] : ROWS) {
    console.log(`| ${title} | ${keys.map((key) => (totals[key] ?? 0).toLocaleString('en')).join('; ')} |`);
  }
  console.log();
}

async function playAll(seeds, teamwork) {
  const { playHistory } = await load(HISTORY);
  const totals = {};
  const failed = [];
  const started = process.cpuUsage();
  for (const seed of seeds) {
    const { violations, story, tally } = await playHistory(seed, teamwork);
    for (const [what, times] of Object.entries(tally)) totals[what] = (totals[what] ?? 0) + times;
    if (seed % 250 === 0) console.error(`at seed ${seed}, ${failed.length} failed`);
    if (violations.length === 0) continue;
    console.log(`seed ${seed}: ${violations.map(({ property, detail }) => `${property}: ${detail}`).join('; ')}`);
    if (failed.push(seed) <= STORIES_TOLD) console.log(`${story.join('\n')}\n`);
  }
  const { user, system } = process.cpuUsage(started);
  printTable(totals, teamwork);
  console.log(
    `${seeds.length} histories, ${failed.length} failed, ${Math.round((user + system) / 1000 / seeds.length)} ms of CPU each`,
  );
  return failed.length === 0;
}

async function firstViolation({ playHistory }, seeds, { teamwork }) {
  for (const seed of seeds) {
    const [violation] = (await playHistory(seed, teamwork)).violations;
    if (violation) return { seed, ...violation };
  }
  return undefined;
}

async function breakEach(seeds, only) {
  const { GUARDS, seedsFor } = await load('test/features/merge/model/guards.ts');
  const guards = GUARDS.filter(({ name }) => new RegExp(only).test(name));
  if (guards.length === 0) throw new Error(`No guard's name matches "${only}"`);
  guards.forEach(breaking);
  const intact = await load(HISTORY);
  let unnoticed = 0;
  console.log('| Guard | Seed that notices | Property |\n|---|--:|---|');
  for (const guard of guards) {
    const found = await firstViolation(await load(HISTORY, guard), seedsFor(guard, seeds), guard);
    // A history that fails anyway shows nothing about this guard.
    const bites = found && !(await firstViolation(intact, [found.seed], guard));
    if (!bites) unnoticed++;
    console.log(
      `| ${guard.name} | ${bites ? `${found.seed} | ${found.property}` : `none | ${found ? `seed ${found.seed} fails anyway` : ''}`} |`,
    );
  }
  console.log(`\n${guards.length - unnoticed} of ${guards.length} broken guards were noticed`);
  return unnoticed === 0;
}

const { values } = parseArgs({
  options: {
    histories: { type: 'string', default: '10000' },
    from: { type: 'string', default: '1' },
    break: { type: 'boolean' },
    teamwork: { type: 'boolean', default: false },
    only: { type: 'string', default: '' },
  },
});
if (![values.histories, values.from].every((text) => /^[1-9]\d*$/.test(text))) {
  console.error('--histories and --from take a whole number above 0');
  process.exit(2);
}
const seeds = Array.from({ length: Number(values.histories) }, (_, index) => Number(values.from) + index);
process.exitCode = (await (values.break ? breakEach(seeds, values.only) : playAll(seeds, values.teamwork))) ? 0 : 1;
