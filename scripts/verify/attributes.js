// Compares `upkeep map --scope all` and `upkeep who --paths-from` with real Nix on a nixpkgs checkout.
// Needs `npm run build`, Nix and Linux's /proc. Nix's answers are kept in ANSWERS, and read from there if it exists.
// With --time it compares time and memory instead.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, refuse } from '../bench/measure.js';
import { askNix, QUERY } from './nix-attributes.js';

const UPKEEP = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
const LEAST_EQUAL = 0.99;
const BY_NAME = 'pkgs/by-name/';

const [checkout, answers, mode] = process.argv.slice(2);
if (!answers || (mode && mode !== '--time'))
  refuse('usage: node scripts/verify/attributes.js CHECKOUT ANSWERS [--time]');
const root = resolve(checkout);

function upkeep(args, input) {
  return measure(process.execPath, [UPKEEP, ...args, '--json', '--repo', root], input);
}

/** `rows` holds a name, our ids and Nix's. */
function compare(title, rows, toldApart = []) {
  const wrong = rows.filter(([, ours = [], theirs]) => ours.some((id) => !theirs.includes(id)));
  const short = rows.filter(([, ours, theirs]) => !ours || theirs.some((id) => !ours.includes(id)));
  const equal = rows.length - new Set([...wrong, ...short]).size;
  console.log(`${title}: ${rows.length}, equal: ${equal} (${((100 * equal) / rows.length).toFixed(2)}%)`);
  fault(
    'with a wrong person',
    wrong.filter((row) => !toldApart.includes(row)).map(([name]) => name),
  );
  if (equal < LEAST_EQUAL * rows.length) process.exitCode = 1;
}

function fault(label, names) {
  console.log(`  ${label}: ${names.length}`, ...names.slice(0, 20));
  if (names.length > 0) process.exitCode = 1;
}

function compareAttributes(attributes, packages) {
  const outside = attributes
    .map((theirs) => {
      const name = theirs.path.map((step) => (step.includes('.') ? `"${step}"` : step)).join('.');
      return { name, theirs, ours: packages[name] };
    })
    .filter(({ name, ours }) => !(ours?.path.startsWith(BY_NAME) && ours.path.endsWith(`/${name}`)));
  compare(
    'Attributes outside by-name',
    outside.map(({ name, ours, theirs }) => [name, ours?.maintainers, theirs.maintainers]),
  );
  const namesWhere = (test) => outside.filter(({ ours, theirs }) => ours && test(ours, theirs)).map(({ name }) => name);
  fault(
    'called complete, but someone is missing',
    namesWhere((ours, theirs) => ours.complete && theirs.maintainers.some((id) => !ours.maintainers.includes(id))),
  );
  fault(
    'with another version',
    namesWhere((ours, { version }) => ours.version && version && ours.version !== version),
  );
}

/** A file's people are those of every derivation whose `meta.position` is in it. */
async function compareFiles(attributes) {
  const truth = new Map();
  for (const { position, maintainers } of attributes) {
    const file = position?.replace(/:\d+$/, '');
    if (file && !file.startsWith(BY_NAME)) truth.set(file, [...new Set([...(truth.get(file) ?? []), ...maintainers])]);
  }
  const { result } = await upkeep(['who', '--paths-from', '-'], [...truth.keys()].join('\n'));
  const rows = [...truth].map(([file, ids]) => [file, result.files[file].maintainers, ids]);
  // Like a patch, a package's test pings the package's people, though Nix gives the test nobody.
  const beside = rows.filter(
    ([file, ours, theirs]) =>
      theirs.length === 0 &&
      ours.length > 0 &&
      ours.every((id) => truth.get(`${dirname(file)}/default.nix`)?.includes(id)),
  );
  compare('Files outside by-name', rows, beside);
  console.log(`  nobody's in Nix, given to the package beside it: ${beside.length}`, ...beside.map(([file]) => file));
}

async function compareTime(map, failed) {
  const strings = ['--argstr', 'root', root, '--argstr', 'skipped', JSON.stringify(failed)];
  const options = ['--store', 'dummy://', '--eval', '--strict', '--json', '--attr', 'all'];
  const nix = await measure('nix-instantiate', [QUERY, ...options, ...strings]);
  const counts = { upkeep: Object.keys(map.result.packages).length, Nix: nix.result.length };
  for (const [name, { seconds, peak }] of Object.entries({ upkeep: map, Nix: nix }))
    console.log(`${name}: ${counts[name]} attributes, ${seconds.toFixed(1)} s, ${peak.toFixed(0)} MiB`);
  console.log(`  ratio: ${(nix.seconds / map.seconds).toFixed(1)}`);
}

if (!existsSync(answers)) writeFileSync(answers, JSON.stringify(await askNix(root)).replaceAll(`${root}/`, ''));
const { attributes, failed } = JSON.parse(readFileSync(answers, 'utf8'));
const map = await upkeep(['map', '--scope', 'all']);
if (mode) await compareTime(map, failed);
else {
  console.log(`Nix answers for ${attributes.length} attributes, and fails on ${failed.length}.`);
  console.log(`upkeep lists ${Object.keys(map.result.packages).length}, in ${map.peak.toFixed(0)} MiB.`);
  compareAttributes(attributes, map.result.packages);
  await compareFiles(attributes);
}
