// Sweeps many open pull requests over a nixpkgs checkout in the simulator, and prints what GitHub would have counted.
// Needs `npm run build`. Fails if a sweep misses its budget.
//   node scripts/bench/sweep.js CHECKOUT [PULLS...] [--quota N] [--plain | --dry-run | --commands] [--comparisons]
//     [--answered] [--days N]
import { fork } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { compare, giveCommands, MERGE, openMergeable, openPulls, worldOf } from './sweep/population.js';
import { kindOf } from './sweep/requests.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
// Beside the other bundles, where the simulator finds its descriptions of GitHub.
const BUNDLES = {
  [`bench-${process.pid}-github`]: 'src/simulator/github/index.ts',
  [`bench-${process.pid}-bot`]: 'scripts/bench/sweep/bot.js',
};
const [GITHUB, BOT] = Object.keys(BUNDLES).map((name) => join(ROOT, 'dist', `${name}.js`));
const BUDGET = { reads: 0.2, points: 0.3, mebibytes: 500, command: 10 };
// The further points find the run behind each artifact, and what changed while the sweep waited to write.
const FIRST_WITH_COMPARISONS = { reads: 1.3, writes: 2.1, points: BUDGET.points + 0.05 };
const [MINUTE, HOUR] = [60_000, 3_600_000];
const MOST_RUNS = 1000;

/** The bot has a process of its own, so that its memory and CPU time are its alone. Its waits pass on the simulated clock. */
function runBot(github, repository, options) {
  return new Promise((done, fail) => {
    const child = fork(BOT, [JSON.stringify({ apiUrl: github.url, token: github.token, repository, ...options })]);
    child.on('message', (message) => {
      if (message.wait === undefined) return done({ ...message, ...github.takeCounts() });
      github.advance(message.wait);
      child.send('woken');
    });
    child.on('exit', (code) => code !== 0 && fail(new Error(`The bot exited with ${code}.`)));
  }).finally(() => {
    github.dropEvents();
    github.takeBotActions();
  });
}

function rowOf(name, pulls, { reads, writes, points, mebibytes, cpuSeconds }) {
  const each = (total) => Number((total / pulls).toFixed(3));
  return {
    name,
    pulls,
    reads,
    'reads each': each(reads),
    points,
    'points each': each(points),
    writes,
    'writes each': each(writes),
    MiB: mebibytes,
    'CPU s': cpuSeconds,
  };
}

function miss(text) {
  console.error(`Missed: ${text}`);
  process.exitCode = 1;
}

/** Commands on these, with the sweeps that answer them. Those are not measured. */
async function answer(github, world, opened) {
  const sweep = () => runBot(github, world.repository, { trigger: { kind: 'sweep', all: false } });
  github.intercept();
  const goOn = giveCommands(github, world, opened);
  await sweep();
  github.advance(HOUR);
  goOn();
  await sweep();
  github.advance(HOUR);
  const unanswered = opened.filter(({ pull }) => github.pull(pull).comments.length === 0);
  if (unanswered.length > 0) miss(`${unanswered.length} commands were not answered`);
}

async function fullSweeps(github, repository, pulls, afterFirst) {
  const rows = [];
  const kinds = {};
  for (const name of values['dry-run'] ? ['dry run'] : ['first', 'unchanged']) {
    github.intercept((request, serve) => {
      if (!request.isWrite) {
        const kind = kindOf(request);
        kinds[kind] = { ...kinds[kind], [name]: (kinds[kind]?.[name] ?? 0) + 1 };
      }
      return serve();
    });
    const run = await runBot(github, repository, { trigger: { kind: 'sweep', all: true }, dryRun: name === 'dry run' });
    for (const fault of run.faults.slice(0, 10)) miss(`${name} sweep: ${fault}`);
    if (run.paused) miss(`the ${name} sweep paused: ${run.paused}`);
    if (run.mebibytes > BUDGET.mebibytes) miss(`the ${name} sweep took ${run.mebibytes} MiB`);
    if (name === 'unchanged' && run.writes > run.goneStale)
      miss(`writes with nothing changed, such as ${run.changes.join('; ')}`);
    const { reads, points } = BUDGET;
    const budget = values.comparisons && name !== 'unchanged' ? FIRST_WITH_COMPARISONS : { reads, points };
    for (const [cost, most] of Object.entries(budget)) {
      if (run[cost] > most * pulls) miss(`the ${name} sweep of ${pulls} took ${run[cost]} ${cost}`);
    }
    rows.push(rowOf(name, pulls, run));
    github.advance(HOUR);
    if (name === 'first') await afterFirst();
  }
  console.table(kinds);
  return rows;
}

/** Scheduled sweeps every half hour, as dry runs so that only the quota for reading counts. One run in five is dropped. */
async function plainSweeps(github, repository, pulls) {
  const reached = new Set();
  const total = { reads: 0, writes: 0, points: 0, mebibytes: 0, cpuSeconds: 0 };
  let slots = 0;
  for (; reached.size < pulls && slots < MOST_RUNS; slots++) {
    github.advance(30 * MINUTE);
    if (slots % 5 === 4) continue;
    const run = await runBot(github, repository, { trigger: { kind: 'sweep', all: false }, dryRun: true });
    for (const fault of run.faults.slice(0, 10)) miss(fault);
    for (const number of run.finished) reached.add(number);
    for (const cost of ['reads', 'points', 'cpuSeconds']) total[cost] += run[cost];
    total.mebibytes = Math.max(total.mebibytes, run.mebibytes);
  }
  if (reached.size < pulls) miss(`only ${reached.size} of ${pulls} were reached`);
  return [rowOf(`all reached in ${slots / 2} h`, pulls, total)];
}

/** One run for each command, on a pull request that a sweep has labelled. */
async function commands(github, world, count) {
  const { repository } = world;
  const opened = openMergeable(github, world, count);
  await runBot(github, repository, { trigger: { kind: 'sweep', all: true } });
  const rows = [];
  let onTeams = 0;
  github.intercept((request, serve) => {
    if (!request.isWrite && kindOf(request) === 'teams and people') onTeams++;
    return serve();
  });
  for (const { pull, by, title } of opened) {
    onTeams = 0;
    github.advance(10 * MINUTE);
    github.comment(pull, { by, body: MERGE });
    const [event] = github.takeEvents();
    const { reads, writes, faults } = await runBot(github, repository, { trigger: { kind: 'event', ...event } });
    const requests = reads + writes;
    for (const fault of faults) miss(fault);
    if (github.pull(pull).state !== 'merged') miss(`"${title}" was not merged`);
    if (requests - onTeams > BUDGET.command) miss(`"${title}" took ${requests - onTeams} requests besides the teams`);
    const row = rows.find((each) => each.requests === requests && each['for teams'] === onTeams);
    if (row) row.commands++;
    else rows.push({ requests, 'for teams': onTeams, commands: 1 });
  }
  return rows.sort((one, other) => one.requests - other.requests);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quota: { type: 'string', default: '5000' },
    plain: { type: 'boolean' },
    'dry-run': { type: 'boolean' },
    commands: { type: 'boolean' },
    comparisons: { type: 'boolean' },
    answered: { type: 'boolean' },
    days: { type: 'string', default: '365' },
  },
});
const [checkout, ...given] = positionals;
const sizes = given.length > 0 ? given.map(Number) : [1000, 10_000];
const [quota, days] = [values.quota, values.days].map(Number);
if (!checkout || !existsSync(join(checkout, 'pkgs/by-name')) || ![...sizes, quota, days].every((size) => size >= 1)) {
  console.error(
    'usage: node scripts/bench/sweep.js NIXPKGS_CHECKOUT [PULLS...] [--quota N] [--plain | --dry-run | --commands] [--comparisons] [--answered] [--days N]',
  );
  process.exit(2);
}

await build({
  absWorkingDir: ROOT,
  entryPoints: BUNDLES,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
});
try {
  const { startGitHub } = await import(pathToFileURL(GITHUB));
  const folder = resolve(checkout);
  const world = { ...worldOf(folder), quota };
  for (const size of sizes) {
    const github = await startGitHub(world);
    try {
      if (values.commands) {
        console.table(await commands(github, world, size));
        continue;
      }
      const commanded = values.answered ? Math.floor(size / 4) : 0;
      openPulls(github, world, size - commanded, days, values.comparisons);
      const opened = commanded > 0 ? openMergeable(github, world, commanded) : [];
      if (values.comparisons) for (const { pull } of opened) compare(github, pull, 1);
      github.dropEvents();
      const afterFirst = () => commanded > 0 && answer(github, world, opened);
      console.table(await (values.plain ? plainSweeps : fullSweeps)(github, world.repository, size, afterFirst));
    } finally {
      await github.close();
    }
  }
} finally {
  for (const path of [GITHUB, BOT]) rmSync(path, { force: true });
}
