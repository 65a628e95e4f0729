import type { Needs } from '../core/observe/needs.ts';
import { mayBeGenerated } from '../features/checks/index.ts';
import { describesStop, mayHoldCommand, peopleWhoMatter } from '../features/merge/index.ts';
import { observeLooseChanges } from '../features/triage/index.ts';

export const NEEDS: Needs = {
  mayHoldCommand,
  describesStop,
  peopleWhoMatter,
  // Most are read anyway. With the rest at hand, the check of generated files has no result to remember.
  baseFiles: (pull, config) =>
    config.checks.enabled && config.checks.generated.level !== 'off' ? mayBeGenerated({ ...pull, config }) : [],
  readAhead: (session, pull) => observeLooseChanges(session, { pull, config: session.config }),
};
