import type { Config } from '../../config/schema.ts';
import { entryFilesOf, isNix } from '../../map/layout.ts';
import { Ownership } from '../../map/ownership.ts';
import type { Tree } from '../../map/tree.ts';
import type { PackageFacts } from '../../map/types.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { readTexts } from './read-texts.ts';
import type { Finding } from './rules/finding.ts';
import { handlesBehindLib, type MissingName, missingNameIn, packagesFinding } from './rules/packages.ts';
import { isNewWork } from './rules/paths.ts';

function isOn({ checks, layout }: Config): boolean {
  return checks.packages !== 'off' && isNix(layout);
}

function changedNixFiles({ files, packages }: Proposal): string[] {
  return files
    .filter(({ path, change }) => change !== 'deleted' && path.endsWith('.nix'))
    .map(({ path }) => path)
    .filter((path) => packages.some(({ folder }) => `${path}/`.startsWith(`${folder}/`)));
}

/** A pull request's packages are evaluated with the lists of the base, to which it may add. */
async function namesInChangedLists({ config: { layout }, paths, tree, pass }: Proposal): Promise<Set<string>> {
  const lists = pass ? [layout.maintainerList, layout.teamList].filter((path) => paths.includes(path)) : [];
  return new Set([...(await readTexts(tree, lists)).values()].join('\n').match(/[\w'-]+/g));
}

async function unlisted(tree: Tree, { layout }: Config, handles: MissingName[]): Promise<MissingName[]> {
  const [list] = handles.length > 0 ? (await readTexts(tree, [layout.maintainerList])).values() : [];
  const words = new Set(list?.match(/[\w'-]+/g));
  return list === undefined ? [] : handles.filter(({ name }) => !words.has(name));
}

async function missingNamesIn(
  packages: PackageFacts[],
  texts: ReadonlyMap<string, string>,
  tree: Tree,
  config: Config,
): Promise<MissingName[]> {
  const named = packages.flatMap((facts) => missingNameIn(facts, texts, config.layout) ?? []);
  const suspects = packages.flatMap((facts) => handlesBehindLib(facts, texts));
  return [...named, ...(await unlisted(tree, config, suspects))];
}

async function run(proposal: Proposal): Promise<Outcome> {
  const { config, packages, tree } = proposal;
  const texts = await readTexts(tree, changedNixFiles(proposal));
  const changed = packages.flatMap(({ before, after }) => (after && after.reason !== before?.reason ? [after] : []));
  const missing = await missingNamesIn(changed, texts, tree, config);
  const listed = missing.length > 0 ? await namesInChangedLists(proposal) : undefined;
  const stillMissing = missing.filter(({ name }) => !listed?.has(name));
  return packagesFinding(config.checks.packages, texts, stillMissing);
}

async function audit(tree: Tree, config: Config): Promise<Finding | undefined> {
  if (!isOn(config)) return undefined;
  const ownership = new Ownership(tree, config.layout);
  const unread = [...(await ownership.packages(await ownership.names())).values()].filter(({ complete }) => !complete);
  const entries = unread.flatMap(({ folder }) => entryFilesOf(config.layout, folder));
  const texts = await readTexts(tree, entries);
  return packagesFinding(config.checks.packages, texts, await missingNamesIn(unread, texts, tree, config));
}

/** Free, since the files of touched packages are read on every pass. */
export const packagesCheck: Check = {
  key: 'packages',
  applies: (proposal) => isOn(proposal.config) && isNewWork(proposal) && changedNixFiles(proposal).length > 0,
  isFree: () => true,
  run,
  audit,
};
