import { entryFilesOf } from '../../ownership/layout.ts';
import { commitsFinding } from '../../rules/findings/commits.ts';
import { generatedByPath, generatedFinding, mayBeGenerated } from '../../rules/findings/generated.ts';
import { isNewWork, isPersonsWork, remindersFinding } from '../../rules/findings/paths.ts';
import type { Check, Proposal } from './check.ts';
import { readTexts } from './read-texts.ts';

export const commitsCheck: Check = {
  key: 'commits',
  applies: (proposal) => proposal.config.checks.commits !== 'off' && isNewWork(proposal),
  isFree: () => true,
  run: async (proposal) => commitsFinding(proposal),
};

export const remindersCheck: Check = {
  key: 'reminders',
  applies: (proposal) => proposal.config.checks.reminders.length > 0 && isPersonsWork(proposal),
  isFree: () => true,
  run: async (proposal) => remindersFinding(proposal),
};

/** A touched package's own file has been read already, for its maintainers. */
function needsNoReading(proposal: Proposal): boolean {
  const { packages, config } = proposal;
  const atHand = config.layout.ownersFile ? [] : packages.flatMap(({ folder }) => entryFilesOf(config.layout, folder));
  return mayBeGenerated(proposal).every((path) => atHand.includes(path));
}

export const generatedCheck: Check = {
  key: 'generated-files',
  applies: (proposal) =>
    proposal.config.checks.generated.level !== 'off' &&
    isPersonsWork(proposal) &&
    generatedByPath(proposal).size + mayBeGenerated(proposal).length > 0,
  isFree: needsNoReading,
  run: async (proposal) => generatedFinding(proposal, await readTexts(proposal.baseTree, mayBeGenerated(proposal))),
};
