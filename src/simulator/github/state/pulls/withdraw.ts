import type { Account } from '../account.ts';
import type { Model } from '../model.ts';
import type { Pull } from '../records.ts';
import { emitItem } from '../webhooks.ts';

// Taking a pull request off its way to being merged.

/** The reason is one of the `dequeued` webhook's, such as MANUAL or CI_FAILURE. */
export function leaveQueue(model: Model, pull: Pull, actor: Account, reason: string): void {
  if (!model.queue.delete(pull)) return;
  pull.state = 'open';
  // The schema does not list the timeline's reasons; these are the ones that people report.
  const words: Record<string, string> = {
    CI_FAILURE: 'failed_checks',
    CI_TIMEOUT: 'checks_timed_out',
    MERGE: 'merged',
  };
  const event = { actor, reason: words[reason] ?? reason.toLowerCase(), before: pull.headOid };
  model.record(pull, { type: 'RemovedFromMergeQueueEvent', ...event });
  emitItem(model, pull, actor, { action: 'dequeued', reason });
}

export function disarm(model: Model, pull: Pull, actor: Account, reason: string): void {
  if (!pull.autoMerge) return;
  pull.autoMerge = undefined;
  model.record(pull, { type: 'AutoMergeDisabledEvent', actor, reason });
  emitItem(model, pull, actor, { action: 'auto_merge_disabled', reason });
}

/** After a push or a new base. Auto-merge stays armed if the change came from someone who can write. */
export function withdrawAfterChange(model: Model, pull: Pull, actor: Account, what: string): void {
  leaveQueue(model, pull, actor, 'MANUAL');
  if (!model.people.has(actor, 'write')) disarm(model, pull, actor, `${what} by a user without write access`);
}
