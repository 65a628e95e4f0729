import type { Pull } from '../../../facts/facts.ts';
import type { PushLog } from '../../../facts/history.ts';

/**
 * Whether a review that names the head was given while it was the head. After a rebase or a merge of the base, GitHub
 * can make an old review name the new commit. Its clocks count whole seconds, so a tie proves no order.
 */
export function followsHead(pull: Pull, { pushes: [lastPush] }: PushLog, at: number): boolean {
  if (lastPush && lastPush.at >= at) return false;
  if (lastPush?.commit === pull.head.commit) return true;
  // With no log to date the head, the timeline still shows a rebase, and a check shows that a merge was there.
  if (pull.timeline.some((event) => event.kind === 'force-pushed' && event.at >= at)) return false;
  return pull.head.parents?.length === 1 || pull.ciResults.some((check) => check.at !== undefined && check.at < at);
}
