import { allowanceOf, unlessOver } from '../../core/reading-allowance.ts';
import { entryFilesOf, isNix } from '../../map/layout.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { readTexts } from './read-texts.ts';
import { newPackagesFinding, newPackagesOf, shardProblems } from './rules/new-packages.ts';
import { isNewWork } from './rules/paths.ts';

async function run(proposal: Proposal): Promise<Outcome> {
  const { config, paths, tree } = proposal;
  const texts = new Map<string, string>();
  for (const { folder } of newPackagesOf(proposal)) {
    const entries = entryFilesOf(config.layout, folder).filter((path) => paths.includes(path));
    const [text = ''] = (await readTexts(tree, entries)).values();
    texts.set(folder, text);
  }
  const judge = (): Outcome => newPackagesFinding(proposal, texts);
  const { pass } = proposal;
  if (!pass || texts.size === 0) return judge();
  return unlessOver(allowanceOf(pass.session, pass.facts.pull).run(judge), () => 'unknown');
}

/** Free, since the files of touched packages are read on every pass. */
export const newPackagesCheck: Check = {
  key: 'new-packages',
  applies: (proposal) =>
    isNix(proposal.config.layout) &&
    isNewWork(proposal) &&
    newPackagesOf(proposal).length + shardProblems(proposal).length > 0,
  isFree: () => true,
  run,
};
