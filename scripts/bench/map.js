// Compares `upkeep map` and `upkeep who` with real Nix on a nixpkgs checkout: agreement, time and peak memory.
// Needs `npm run build`, nix-instantiate and Linux's /proc. Fails if upkeep claims anything that Nix contradicts.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { makeTenfold } from './map-tenfold.js';
import { measure, refuse } from './measure.js';

const UPKEEP = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
const ENTRY = 'pkgs/top-level/impure.nix';

// `tryEval` cannot catch a missing file, so such packages have to be named after the checkout.
const QUERY = `{ root, skipped }:
  let
    pkgs = import (root + "/${ENTRY}") { system = "x86_64-linux"; config = { }; overlays = [ ]; };
    inherit (pkgs) lib;
    folders = path: lib.attrNames (lib.filterAttrs (_: type: type == "directory") (builtins.readDir path));
    byName = root + "/pkgs/by-name";
    names = lib.concatMap (shard: folders (byName + "/\${shard}")) (folders byName);
    facts = package:
      let
        people = package.meta.maintainers or [ ] ++ lib.concatMap (team: team.members or [ ]) (package.meta.teams or [ ]);
        version = package.version or null;
      in {
        maintainers = lib.unique (lib.catAttrs "githubId" people);
        version = if builtins.isString version then version else null;
      };
    attempt = value: let result = builtins.tryEval (builtins.deepSeq value value); in if result.success then value else null;
  in lib.genAttrs (lib.subtractLists (builtins.fromJSON skipped) names) (name: attempt (facts pkgs.\${name}))`;

const ONE_QUERY = `{ root, name }:
  map (person: person.githubId or null)
    (import (root + "/${ENTRY}") { system = "x86_64-linux"; config = { }; overlays = [ ]; }).\${name}.meta.maintainers`;
const USAGE = 'usage: node scripts/bench/map.js [--runs N] [--who PACKAGE] [--tenfold] CHECKOUT [PACKAGE_TO_SKIP...]';

function upkeep(root, ...args) {
  return measure(process.execPath, [UPKEEP, ...args, '--json', '--repo', root]);
}

function nix(query, strings) {
  const args = Object.entries(strings).flatMap((pair) => ['--argstr', ...pair]);
  return measure('nix-instantiate', ['--store', 'dummy://', '--eval', '--strict', '--json', '--expr', query, ...args]);
}

/** Runs the two by turns, so that both meet the same load, and gives each one's median run. */
async function race(runs, contenders) {
  const samples = contenders.map(() => []);
  for (let run = 0; run < runs; run++)
    for (const [index, [, start]] of contenders.entries()) samples[index].push(await start());
  const medians = samples.map((all) => all.sort((one, other) => one.seconds - other.seconds)[runs >> 1]);
  for (const [index, { seconds, peak }] of medians.entries())
    console.log(`${contenders[index][0]}: ${seconds.toFixed(2)} s, ${peak.toFixed(0)} MiB`);
  console.log(`  ratio: ${(medians[1].seconds / medians[0].seconds).toFixed(1)}`);
  return medians.map(({ result }) => result);
}

function parseArguments() {
  const options = {
    runs: { type: 'string', default: '3' },
    who: { type: 'string', default: 'hello' },
    tenfold: { type: 'boolean' },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(`${error.message}\n${USAGE}`);
  }
}

function compare(ours, truth) {
  const agreement = { compared: [], 'same maintainers': [], 'proved complete': [], 'same version': [] };
  const faults = { missing: [], 'wrong maintainer': [], 'wrongly complete': [], 'wrong version': [] };
  for (const [name, expected] of Object.entries(truth)) {
    if (!expected) continue;
    agreement.compared.push(name);
    const actual = ours[name];
    if (!actual) {
      faults.missing.push(name);
      continue;
    }
    const hasExtra = actual.maintainers.some((id) => !expected.maintainers.includes(id));
    const hasAll = expected.maintainers.every((id) => actual.maintainers.includes(id));
    if (hasExtra) faults['wrong maintainer'].push(name);
    else if (hasAll) agreement['same maintainers'].push(name);
    if (actual.complete) (hasAll ? agreement['proved complete'] : faults['wrongly complete']).push(name);
    if (actual.version === expected.version) agreement['same version'].push(name);
    else if (actual.version !== null) faults['wrong version'].push(name);
  }
  return { agreement, faults };
}

const { values, positionals } = parseArguments();
const [checkout, ...skipped] = positionals;
const runs = Number(values.runs);
if (!checkout || !Number.isInteger(runs) || runs < 1) refuse(USAGE);
const root = resolve(checkout);
if (!existsSync(join(root, ENTRY))) refuse(`${checkout}: not a nixpkgs checkout, it has no ${ENTRY}`);
if (!existsSync(UPKEEP)) refuse(`${UPKEEP} is missing: run npm run build`);

console.log(
  `${cpus().length} x ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.version}`,
);
console.log(`load average before: ${loadavg()[0].toFixed(1)}`);
const [map, truth] = await race(runs, [
  ['upkeep map', () => upkeep(root, 'map')],
  ['Nix, all packages', () => nix(QUERY, { root, skipped: JSON.stringify(skipped) })],
]);
await race(runs, [
  [`upkeep who ${values.who}`, () => upkeep(root, 'who', values.who)],
  [`Nix, ${values.who}`, () => nix(ONE_QUERY, { root, name: values.who })],
]);
if (values.tenfold) {
  const tenfold = mkdtempSync(join(tmpdir(), 'upkeep-tenfold-'));
  process.on('exit', () => rmSync(tenfold, { recursive: true, force: true }));
  makeTenfold(root, tenfold);
  await race(runs, [
    ['upkeep map', () => upkeep(root, 'map')],
    ['upkeep map, ten times the packages', () => upkeep(tenfold, 'map')],
  ]);
}

console.log(`packages: ${Object.keys(map.packages).length}`);
const { agreement, faults } = compare(map.packages, truth);
for (const [label, names] of Object.entries(agreement)) {
  console.log(`${label}: ${names.length} (${((100 * names.length) / agreement.compared.length).toFixed(2)}%)`);
}
for (const [label, names] of Object.entries(faults)) console.log(`${label}: ${names.length}`, ...names.slice(0, 20));
process.exitCode = Object.values(faults).some((names) => names.length > 0) ? 1 : 0;
