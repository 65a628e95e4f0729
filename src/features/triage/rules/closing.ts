import type { Config } from '../../../config/schema.ts';
import { isPerson } from '../../../facts/actors.ts';
import { isBranchMerge } from '../../../facts/branches.ts';
import type { Facts } from '../../../facts/facts.ts';
import type { Issue, Item } from '../../../facts/issue.ts';
import { hasLabel } from '../../../facts/labels.ts';
import { triageMarkers } from '../../../facts/triage-marker.ts';

export type Closing<Details = object> = { reason: string } & ({ closes: false } | ({ closes: true } & Details));

const LOCKED = 'its conversation is locked, so the closing could not be explained';

function stays(reason: string): { closes: false; reason: string } {
  return { closes: false, reason };
}

function reopenedAt({ timeline }: Item, botLogin: string): number | undefined {
  return timeline.findLast(({ kind, actor }) => kind === 'reopened' && isPerson(actor, botLogin))?.at;
}

/** An earlier run explained and then failed to close. */
export function isClosingExplained(item: Item, botLogin: string): boolean {
  const since = reopenedAt(item, botLogin) ?? -Infinity;
  return triageMarkers(item.comments, botLogin).some((marker) => 'closing' in marker && marker.at > since);
}

/** "Update branch" empties a pull request whose change has landed. What it changed before that is worth a look. */
export function mayBeEmptiedByUpdate({ pull, config }: Facts): boolean {
  const isMerge = pull.commits.length > 1 && pull.commits.at(-1)?.subject.startsWith('Merge ') === true;
  return config.closing.landed && pull.paths.length === 0 && pull.testMerge !== undefined && isMerge;
}

/** Undefined unless GitHub's own test merge of this head changes nothing. */
export function ruleOnLanded(facts: Facts, wrongBase: boolean): Closing | undefined {
  const { pull, config, botLogin, defaultBranch } = facts;
  const { testMerge } = pull;
  if (!config.closing.landed || pull.conflicts !== false || !testMerge || testMerge.tree !== testMerge.base.tree) {
    return undefined;
  }
  if (pull.paths.length === 0) return stays('it changes no file, which may be on purpose');
  if (!pull.pathsComplete) return stays('it changes more files than GitHub will list');
  if (reopenedAt(pull, botLogin) !== undefined) return stays('a person reopened it');
  if (isBranchMerge(pull, config, defaultBranch)) return stays('a merge of branches also records their history');
  if (wrongBase) return stays('it may be meant for another branch');
  if (pull.queue === 'entered') return stays('it is in the merge queue');
  if (pull.isLocked) return stays(LOCKED);
  return { closes: true, reason: `its change is already in ${pull.base.branch}` };
}

/** Undefined for an issue without the auto-close label. */
export function ruleOnAutoClose(
  issue: Issue,
  { closing }: Config,
  botLogin: string,
): Closing<{ message: string }> | undefined {
  if (!hasLabel(issue.labels, closing.label)) return undefined;
  const message = closing.reasons.find(({ label }) => hasLabel(issue.labels, label))?.message ?? closing.message;
  if (message === null) return stays('no explanation is configured for its labels');
  const labelled = issue.timeline.findLast(
    (event) => event.kind === 'labeled' && hasLabel([event.label], closing.label),
  );
  if (!labelled && issue.knownSince > issue.createdAt) return stays('its history is too long to rule out a reopening');
  // Setting the label again after a reopening is a new decision.
  if ((reopenedAt(issue, botLogin) ?? -Infinity) >= (labelled?.at ?? issue.createdAt)) {
    return stays('a person reopened it');
  }
  if (issue.isLocked) return stays(LOCKED);
  return { closes: true, reason: `it is labelled "${closing.label}"`, message };
}
