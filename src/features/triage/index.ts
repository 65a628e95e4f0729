// All that other features and the jobs may use of this one.

export { observeLooseChanges } from './loose-changes.ts';
export { ping } from './ping.ts';
export { observeRebuilds, prepareRebuilds } from './rebuilds.ts';
export { parseLabelerFile } from './rules/labels/labeler-file.ts';
export { asReviewer, hasOptedOut } from './rules/pings/candidates.ts';
export { pingedAt } from './rules/pings/history.ts';
export { isQuiet } from './rules/pings/idle.ts';
export { rememberAllLabels } from './set-labels.ts';
export { tendIssue, tendIssues } from './tend-issues.ts';
export { prepareTriage, triage } from './triage.ts';
