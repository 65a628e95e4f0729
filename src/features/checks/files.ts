import type { Check } from './check.ts';
import { readTexts } from './read-texts.ts';
import { commitsFinding } from './rules/commits.ts';
import { generatedByPath, generatedFinding, mayBeGenerated } from './rules/generated.ts';
import { isNewWork, isPersonsWork, remindersFinding } from './rules/paths.ts';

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

/** Free, since its files come with those that say who maintains them. */
export const generatedCheck: Check = {
  key: 'generated-files',
  applies: (proposal) =>
    proposal.config.checks.generated.level !== 'off' &&
    isPersonsWork(proposal) &&
    generatedByPath(proposal).size + mayBeGenerated(proposal).length > 0,
  isFree: () => true,
  run: async (proposal) => generatedFinding(proposal, await readTexts(proposal.baseTree, mayBeGenerated(proposal))),
};
