// Runs update sweeps beside many open pull requests in the simulator, and prints what GitHub would have counted.
// The repository has the checkout's library, maintainers and the named packages, whose upstreams make a release.
// Needs `npm run build`.
//   node scripts/bench/proposals.js CHECKOUT [--pulls N] [--show] PACKAGE...
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadSource } from '../load-source.js';

const REPOSITORY = 'example/packages';
const HOUR = 3_600_000;
const SHARED = ['lib', 'maintainers', 'pkgs/top-level', 'pkgs/build-support', 'pkgs/common-updater', 'pkgs/stdenv'];

const options = { pulls: { type: 'string', default: '10000' }, show: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [checkout, ...names] = positionals;
if (names.length === 0) throw new Error('Name a nixpkgs checkout and some of its packages.');

function upstreamOf({ source, version }) {
  const tag = source.ref.replace('refs/tags/', '');
  const next = version.replace(/\d+$/, (last) => String(Number(last) + 1));
  const tags = [tag, tag.replace(version, next)].map((name) => ({ tag: name, files: { VERSION: name } }));
  return [`${source.owner}/${source.repo}`, { tags }];
}

const { startGitHub, sweepForUpdates, Updater, parseConfig } = await loadSource(
  'src/simulator/github/index.ts',
  'src/simulator/scenario/run-update.ts',
  'src/features/updates/updater.ts',
  'src/config/load.ts',
);
const config = 'preset: nixpkgs';
const plans = await new Updater(checkout, parseConfig(config, 'upkeep.yml')).plan({ names });
const folder = mkdtempSync(join(tmpdir(), 'upkeep-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const path of [...SHARED, ...plans.map((plan) => plan.folder)])
  cpSync(join(checkout, path), join(folder, path), { recursive: true, verbatimSymlinks: true });

const people = Object.fromEntries(plans.flatMap(({ maintainers }) => maintainers.map(({ login, id }) => [login, id])));
const github = await startGitHub({
  repository: REPOSITORY,
  users: { ...people, committer: 1 },
  teams: {
    'nixpkgs-committers': { access: 'write', members: ['committer'] },
    'nixpkgs-maintainers': { access: 'triage', members: Object.keys(people) },
  },
  mergeQueue: false,
  folder,
  branches: { master: { '.github/upkeep.yml': config }, staging: 'master', 'staging-nixos': 'master' },
  repositories: Object.fromEntries(
    plans.filter(({ source }) => source?.kind === 'github' && source.ref).map(upstreamOf),
  ),
});
for (let count = 0; count < Number(values.pulls); count++) {
  github.open({ by: 'committer', files: { [`other/${count}`]: 'a change' } });
  github.dropEvents();
}

const rows = [];
for (const run of ['first', 'second']) {
  github.advance(HOUR);
  const { opened, errors } = await sweepForUpdates(github, { repository: REPOSITORY });
  for (const error of errors) console.error(error);
  if (errors.length > 0) process.exitCode = 1;
  rows.push({ run, opened: opened.length, ...github.takeCounts() });
  if (values.show && opened[0]) console.log(`${github.pull(opened[0]).body}\n\n${github.issues()[0]?.body}`);
}
console.table(rows);
await github.close();
