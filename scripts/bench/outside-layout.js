// Counts the reads that a newly opened pull request costs in the simulator, for files inside and outside by-name.
// Needs `npm run build`. Usage: node scripts/bench/outside-layout.js NIXPKGS [SAMPLES]
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { loadSource } from '../load-source.js';
import { worldOf } from './sweep/population.js';

const { runBot, startGitHub } = await loadSource('src/jobs/run.ts', 'src/simulator/github/index.ts');
const root = resolve(process.argv[2]);
const samples = Number(process.argv[3] ?? 30);
const VERSION = /(?<=\bversion = ")\d[^"]*/;

const world = worldOf(root);
const github = await startGitHub(world);
const files = readdirSync(join(root, 'pkgs'), { recursive: true })
  .filter((path) => path.endsWith('.nix'))
  .map((path) => `pkgs/${path}`)
  .sort();

function textOf(path) {
  return readFileSync(join(root, path), 'utf8');
}

async function readsFor(path) {
  github.advance(600_000);
  github.open({ by: 'r-ryantm', title: 'Update', files: { [path]: textOf(path).replace(VERSION, '$&.1') } });
  const [event] = github.takeEvents();
  github.takeCounts();
  const { repository } = world;
  await runBot({ apiUrl: github.url, token: github.token, repository, trigger: { kind: 'event', ...event } });
  github.dropEvents();
  return github.takeCounts().reads;
}

async function report(title, paths, most) {
  const versioned = paths.filter((path) => VERSION.test(textOf(path)));
  const step = Math.ceil(versioned.length / most);
  const reads = [];
  for (const path of versioned.filter((_, index) => index % step === 0)) reads.push(await readsFor(path));
  console.log(`${title}: ${reads.sort((one, other) => one - other).join(' ')}`);
}

const [inside, python] = ['pkgs/by-name/', 'pkgs/development/python-modules/'];
await report(
  'By-name',
  files.filter((path) => path.startsWith(inside) && path.endsWith('/package.nix')),
  samples / 4,
);
await report(
  'Python modules',
  files.filter((path) => path.startsWith(python)),
  samples / 4,
);
await report(
  'Other files',
  files.filter((path) => !path.startsWith(inside) && !path.startsWith(python)),
  samples,
);
await report('A collection', ['pkgs/top-level/perl-packages.nix'], 1);
await github.close();
