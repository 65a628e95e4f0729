// What share of a repository's last commits its maintainers could have merged, under the layout that `init` finds and
// with what it offers: node scripts/bench/mergeable.js CHECKOUT BORROWED [COMMITS]
import { execFileSync } from 'node:child_process';
import { loadSource } from '../load-source.js';

const [checkout, lender, count = '300'] = process.argv.slice(2);
if (!lender) {
  console.error('Name a git checkout, and a folder with the maintainer list that it borrows');
  process.exit(2);
}
const { detectLayout, filesIn, FolderTree, GitTree, Ownership, parseConfig, suggestTeamwork } = await loadSource(
  'src/config/load.ts',
  'src/features/setup/init/detect-layout.ts',
  'src/features/setup/init/survey.ts',
  'src/features/setup/init/teamwork.ts',
  'src/map/folder-tree.ts',
  'src/map/git-tree.ts',
  'src/map/ownership.ts',
);

function git(...args) {
  return execFileSync('git', ['-C', checkout, ...args], { encoding: 'utf8', maxBuffer: Infinity }).trim();
}

const [today, borrowed] = [new FolderTree(checkout), new FolderTree(lender)];
const { keys } = await detectLayout(today, filesIn(today), 'NixOS/nixpkgs');
const { layout } = parseConfig(JSON.stringify({ layout: keys }), 'the detected layout');
const current = new Ownership(today, layout, { borrowed });
const { companions } = suggestTeamwork(today, layout, await current.everyPackage());

/** By the packages and maintainers of the commit's parent. */
async function whoCouldMerge(commit) {
  const records = git('diff', '--name-status', '--no-renames', '-z', `${commit}^`, commit).split('\0');
  const changes = new Map(records.flatMap((path, index) => (index % 2 ? [[path, records[index - 1]]] : [])));
  const ownership = new Ownership(await GitTree.open(checkout, `${commit}^`), { ...layout, companions }, { borrowed });
  const folderOf = await ownership.foldersOf([...changes.keys()]);
  const outside = [...changes.keys()].filter((path) => folderOf.get(path) === undefined);
  const along = await ownership.companionsAmong(outside);
  if (!outside.every((path) => along.get(path) || (along.has(path) && changes.get(path) === 'A'))) return 'beyond';
  const folders = new Set([...folderOf.values(), ...[...along.values()].map((owner) => owner?.folder)]);
  folders.delete(undefined);
  const packages = await ownership.packagesIn([...folders]);
  if (folders.size === 0 || packages.size < folders.size) return 'beyond';
  const lists = [...packages.values()].map(({ maintainers }) => maintainers.map(({ id }) => id));
  if (lists.some((ids) => ids.length === 0)) return 'orphan';
  if (!lists[0].some((id) => lists.every((ids) => ids.includes(id)))) return 'joint';
  return outside.length === 0 ? 'alone' : 'companions';
}

const commits = git('rev-list', '--first-parent', `--max-count=${count}`, 'HEAD').split('\n');
const tally = { alone: 0, companions: 0, joint: 0, orphan: 0, beyond: 0 };
for (const commit of commits) tally[await whoCouldMerge(commit)]++;
console.log(`${commits.length} commits up to ${commits[0].slice(0, 9)}; companions: ${companions.join(', ')}`);
for (const [title, number] of [
  ['One maintainer could merge', tally.alone],
  ['With companions', tally.alone + tally.companions],
  ['With joint consent too', tally.alone + tally.companions + tally.joint],
  ['Left: a package without a known maintainer', tally.orphan],
  ['Left: new packages and other files', tally.beyond],
]) {
  console.log(`${title}: ${number} (${Math.round((100 * number) / commits.length)}%)`);
}
