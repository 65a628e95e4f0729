// Sends signed deliveries, with repeats, to the built `upkeep serve` on loopback, and restarts it in the middle.
// Needs `npm run build`. Fails unless every command is carried out exactly once.
//   node scripts/bench/app.js [--deliveries N] [--signal SIGKILL]
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const { values } = parseArgs({
  options: { deliveries: { type: 'string', default: '2000' }, signal: { type: 'string', default: 'SIGTERM' } },
});
const DELIVERIES = Number(values.deliveries);
const INSTALLATIONS = 5;
const DELIVERIES_PER_PULL = 20;
const SENT_AT_ONCE = 4;
const PULLS = Math.ceil(DELIVERIES / DELIVERIES_PER_PULL);
/** Opened while the server is down. Their deliveries come on top of the others, and are lost. */
const MISSED = INSTALLATIONS;

/** Beside the other bundles, where the simulator finds its descriptions of GitHub. */
async function loadHarness() {
  const outfile = join('dist', `bench-${process.pid}-app.js`);
  const contents = "export * from './test/app/harness.ts'; export * from './src/simulator/github/index.ts';";
  const stdin = { contents, resolveDir: '.' };
  await build({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  return import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
}

let seed = 1;
function pick(items) {
  seed = (seed * 48_271) % 2_147_483_647;
  return items[seed % items.length];
}

const { command, connect, launch, openUpdate, startGitHub, until, worldOf } = await loadHarness();
const worlds = Array.from({ length: INSTALLATIONS }, (_, at) => worldOf(`owner${at}/packages`, PULLS + MISSED));
const first = await startGitHub(worlds[0]);
const sites = [first, ...worlds.slice(1).map((world) => first.install(world))];
const commands = [];
const mergeCalls = { made: 0 };
for (const site of sites) {
  site.intercept(({ isWrite, path, query }, serve) => {
    if (isWrite && (path.endsWith('/merge') || query?.includes('mergePullRequest'))) mergeCalls.made++;
    return serve();
  });
}

/** Every fourth command is a stranger's, and must be refused. */
function giveCommand() {
  const site = sites[commands.length % INSTALLATIONS];
  const by = commands.length % 4 === 3 ? 'stranger' : 'keeper';
  const number = openUpdate(site, commands.length + 1);
  command(site, number, by);
  commands.push({ site, number, state: by === 'keeper' ? 'merged' : 'open' });
}

const sent = [];
const answers = [];

/** What has happened since the last burst, the bot's own deeds included; then repeats, of this burst and of any. */
async function sendBurst(server) {
  giveCommand();
  const fresh = sites.flatMap((site) => site.takeEvents());
  const burst = [...fresh];
  sent.push(...fresh);
  const due = Math.min(DELIVERIES, answers.length + DELIVERIES_PER_PULL) - answers.length;
  while (burst.length < due) burst.push(pick(burst.length % 4 === 0 ? sent : fresh));
  burst.length = due;
  async function sender() {
    for (let event = burst.shift(); event; event = burst.shift()) {
      const start = performance.now();
      const [status] = await server.deliver([event]);
      answers.push({ status, event, milliseconds: performance.now() - start });
    }
  }
  await Promise.all(Array.from({ length: SENT_AT_ONCE }, sender));
}

const launched = [];
function startServer() {
  launched.push(launch(first, ['--settle', '2']));
  return connect(launched.at(-1));
}

try {
  const before = await startServer();
  while (commands.length < PULLS / 2) await sendBurst(before);
  const atStop = await before.health();
  before.child.kill(values.signal);
  await before.exited;
  for (let count = 0; count < MISSED; count++) giveCommand();
  for (const site of sites) site.dropEvents();
  const after = await startServer();
  while (answers.length < DELIVERIES) await sendBurst(after);
  await until('the server to be idle', after.isIdle, 900);
  const atEnd = await after.health();

  const outcomes = commands.map(({ site, number, state }) => ({ wanted: state, ...site.pull(number) }));
  const wrong = outcomes.filter(({ wanted, state, comments }) => state !== wanted || comments.length !== 1);
  const merged = outcomes.filter(({ state }) => state === 'merged').length;
  const times = answers.map(({ milliseconds }) => milliseconds).sort((one, other) => one - other);
  const counts = sites.map((site) => site.takeCounts());
  const errors = launched.flatMap(({ log }) => log().match(/^\S+ error .*/gm) ?? []);
  const accepted = answers.filter(({ status }) => status === 200).length;
  console.table({
    deliveries: answers.length,
    'of them repeats': answers.length - new Set(answers.map(({ event }) => event)).size,
    'answered with 200': accepted,
    'median answer, ms': Math.round(times[Math.floor(times.length / 2)]),
    '99th percentile, ms': Math.round(times[Math.floor(times.length * 0.99)]),
    'waiting at the restart': atStop.waiting,
    'running at the restart': atStop.running,
    passes: atStop.passes + atStop.running + atEnd.passes,
    reads: counts.reduce((sum, { reads }) => sum + reads, 0),
    writes: counts.reduce((sum, { writes }) => sum + writes, 0),
    commands: commands.length,
    merged,
    'merge calls': mergeCalls.made,
    'wrong state, or not one reply': wrong.length,
    'sweeps out of time': after.log().match(/The time limit is reached/g)?.length ?? 0,
    'errors logged': errors.length,
  });
  for (const line of [...errors, ...wrong.map((pull) => JSON.stringify(pull))].slice(0, 10)) console.error(line);
  if (wrong.length > 0 || mergeCalls.made !== merged || accepted < answers.length) process.exitCode = 1;
} finally {
  for (const { child } of launched) child.kill('SIGKILL');
  await first.close();
}
