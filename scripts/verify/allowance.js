import { loadSource } from '../load-source.js';

const upkeep = await loadSource(
  'src/map/allowance.ts',
  'src/map/folder-tree.ts',
  'src/map/layout.ts',
  'src/map/ownership.ts',
  'src/map/tree.ts',
  'src/github/git/remote-tree.ts',
  'src/nix/language/work.ts',
);
const { defaultLayout, FolderTree, MOST_REQUESTS, MOST_STEPS, Ownership, ReadingAllowance, RemoteTree } = upkeep;
const tree = new FolderTree(process.argv[2]);

function objectAt(path) {
  const entries = tree.list(path);
  const types = { directory: 'tree', submodule: 'commit' };
  if (entries)
    return { entries: [...entries].map(([name, kind]) => ({ name, type: types[kind] ?? 'blob', mode: 0, oid: '' })) };
  const text = upkeep.orUnknown(() => tree.read(path));
  return typeof text === 'string' ? { text } : null;
}

/** The checkout as GitHub would serve it, with nothing fetched yet. */
function remoteTree() {
  async function queryInPart({ parameters: { owner, name, ...expressions } }) {
    const objects = Object.entries(expressions).map(([alias, at]) => [alias, objectAt(at.slice('HEAD:'.length))]);
    return { data: { repository: Object.fromEntries(objects) }, faults: [] };
  }
  return new RemoteTree({ owner: 'NixOS', name: 'nixpkgs', queryInPart }, 'HEAD');
}

async function costOf(ownership, folders) {
  const allowance = new ReadingAllowance();
  const changes = folders.map((folder) => {
    const file = `${folder}/package.nix`;
    return { folder, files: new Map([[file, tree.read(file)]]) };
  });
  await ownership.afterChange(changes, { platforms: false }, allowance).catch((error) => {
    console.log(`${folders[0]} (of ${folders.length}) takes ${error.message}`);
    process.exitCode = 1;
  });
  return { name: folders[0], steps: MOST_STEPS - allowance.steps, requests: MOST_REQUESTS - allowance.requests };
}

function print(title, costs) {
  console.log(`${title}: ${costs.length}`);
  for (const key of ['steps', 'requests']) {
    const sorted = costs.toSorted((one, other) => other[key] - one[key]);
    const most = sorted.slice(0, 4).map((cost) => `${cost[key]} (${cost.name.split('/').at(-1)})`);
    if (sorted[0]?.[key] > 0)
      console.log(`  ${key}: median ${sorted[sorted.length >> 1][key]}, most ${most.join(', ')}`);
  }
}

const local = new Ownership(tree, defaultLayout);
const folders = [...(await local.packages(await local.names())).values()].map(({ folder }) => folder);
const warm = [];
for (const folder of folders) warm.push(await costOf(local, [folder]));
print('Each package, with shared files parsed already', warm);

// A cold start takes a tenth of a second. Whichever package is first to need a toolchain pays for it above, so it is
// among the dearest.
const cold = [];
for (const { name } of warm.toSorted((one, other) => other.steps - one.steps).slice(0, 400))
  cold.push(await costOf(new Ownership(remoteTree(), defaultLayout), [name]));
print('The dearest, each from a cold start', cold);

const hundreds = [];
for (let at = 0; at < folders.length; at += 100)
  hundreds.push(await costOf(new Ownership(remoteTree(), defaultLayout), folders.slice(at, at + 100)));
print('All packages, a hundred to a pull request, from a cold start', hundreds);

const allowance = new ReadingAllowance();
await new Ownership(remoteTree().within(allowance), defaultLayout).roster();
console.log(`The lists: ${MOST_STEPS - allowance.steps} steps, ${MOST_REQUESTS - allowance.requests} requests`);
