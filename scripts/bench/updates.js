// Counts how the packages of a checkout would be updated, and how many of them without Nix. Offline.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadSource } from '../load-source.js';

const options = { scope: { type: 'string' }, shard: { type: 'string', default: '1/1' } };
const { positionals, values } = parseArgs({ allowPositionals: true, options });
if (positionals.length !== 1) {
  console.error('usage: node scripts/bench/updates.js CHECKOUT [--scope all] [--shard i/n]');
  process.exit(2);
}

const upkeep = await loadSource(
  'src/config/load.ts',
  'src/map/folder-tree.ts',
  'src/support/shard.ts',
  'src/features/updates/edit/download-hash.ts',
  'src/features/updates/edit/made-up-release.ts',
  'src/features/updates/edit/trace-edit.ts',
  'src/features/updates/updater.ts',
  'src/features/updates/work-tree.ts',
);
const root = resolve(positionals[0]);
const config = await upkeep.loadConfig(new upkeep.FolderTree(root));
const selection = { scope: values.scope, shard: upkeep.parseShard(values.shard) };
const plans = await new upkeep.Updater(root, config, { env: {} }).plan(selection);
const tree = new upkeep.WorkTree(root, config);
const mirrors = await tree.mirrors();

/** Whether upkeep can compute every hash that a release would make stale. */
async function needsNoNix(plan) {
  const { stale } = await upkeep.traceEdit(tree, plan, upkeep.madeUpRelease(plan.version, plan.source));
  return stale.every(({ download }) => upkeep.directUrlsOf(download, mirrors).length > 0);
}

const withoutNix = new Set();
const edits = plans.filter(({ method }) => method === 'edit');
for (let start = 0; start < edits.length; start += 500)
  await tree.holding(async () => {
    for (const plan of edits.slice(start, start + 500))
      if (await needsNoNix(plan).catch(() => false)) withoutNix.add(plan);
  });

function tally(words) {
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  for (const [word, count] of [...counts].sort((one, other) => other[1] - one[1]).slice(0, 14))
    console.log(`${String(count).padStart(8)}  ${word}`);
}

function report(title, some) {
  if (some.length === 0) return;
  const share = (part) => `${part.length} (${((100 * part.length) / some.length).toFixed(1)}%)`;
  const reached = some.filter(({ method }) => method !== 'skip');
  const free = reached.filter((plan) => withoutNix.has(plan));
  console.log(`\n${title}: ${some.length}, with a source ${share(reached)}, without Nix ${share(free)}`);
  tally(reached.map(({ method, source }) => (method === 'edit' ? source.kind : method)));
  console.log('  skipped:');
  tally(
    some.flatMap(
      ({ reason }) =>
        reason?.replace(/(?<=address at |together with |all of )\S+|^\S+(?= is generated)|(?<=Nix): .*| \(.*/, '…') ??
        [],
    ),
  );
}

const isPython = ({ name }) => /^python3Packages\.[^.]+$/.test(name);
report(
  'The layout',
  plans.filter(({ isAttribute }) => !isAttribute),
);
report('python3Packages', plans.filter(isPython));
report(
  'Other attributes',
  plans.filter((plan) => plan.isAttribute && !isPython(plan)),
);
