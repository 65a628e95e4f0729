// All that other features and the jobs may use of this one.

export type { Check, Outcome, Proposal } from './check.ts';
export { checksWith } from './list.ts';
export { readOrFault, readTexts } from './read-texts.ts';
export { remoteProposal } from './remote-proposal.ts';
export type { ProposedCommit } from './rules/change.ts';
export { atMost, findingOf, type Problem, problem, type Setting } from './rules/finding.ts';
export { mayBeGenerated } from './rules/generated.ts';
export { isNewWork } from './rules/paths.ts';
export { failJobOnFindings, prepareChecks, runChecks } from './run-checks.ts';
