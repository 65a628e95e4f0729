import type { CiResult, Facts } from '../../../facts/facts.ts';
import { code, codeList, link, list } from '../../../facts/markdown.ts';
import type { UnmetRule } from '../rules/ci/branch-rules.ts';
import { type CiSummary, isChore } from '../rules/ci/summary.ts';

function links(checks: CiResult[]): string {
  return list(checks.map(({ name, url }) => link(name, url)));
}

function whyNoSuccess({ pull }: Facts): string {
  if (pull.ciResults.length === 0) return ' A repository without CI needs `merge.checks.allowNone`.';
  const event = pull.ciResults.find((check) => isChore(check) && check.result === 'success')?.run?.event;
  return event ? ` A ${code(event)} run is enough only if \`merge.checks.required\` names it.` : '';
}

export function describeCi({ failed, pending, stalled, passed }: CiSummary, facts: Facts): string {
  const ours = failed.some(({ name }) => name === 'upkeep/checks') ? ' My reviews above say what to fix.' : '';
  if (failed.length > 0) return `Checks failed: ${links(failed)}.${ours}`;
  if (passed) return facts.config.merge.checks.allowNone ? 'No check stands in the way.' : 'Checks passed.';
  const unapproved = stalled.filter(({ detail }) => detail === 'needs-approval');
  const cancelled = stalled.filter(({ detail }) => detail === 'cancelled');
  const waits = [
    unapproved.length > 0 && `A committer needs to approve the run of ${links(unapproved)}.`,
    cancelled.length > 0 && `Cancelled checks need a re-run: ${links(cancelled)}.`,
    pending.length > 0 && `Waiting for pending checks: ${codeList(pending)}.`,
  ];
  return waits.filter(Boolean).join(' ') || `Waiting for checks: none has reported success yet.${whyNoSuccess(facts)}`;
}

function demandOf({ rule, count }: UnmetRule): string {
  const plural = count === 1 ? '' : 's';
  switch (rule) {
    case 'approvals':
      // GitHub can say that a review is required without saying whose.
      if (count === 0) return "an approving review, such as a committer's or a code owner's";
      return `${count} approving review${plural} from ${count === 1 ? 'someone' : 'people'} with write access`;
    case 'conversations':
      return `${count} conversation${plural} to be resolved`;
    case 'up-to-date':
      return 'it to be up to date; merge the base into it, or rebase it';
  }
}

export function describeRule(unmet: UnmetRule): string {
  return `The rules of the base branch require ${demandOf(unmet)}.`;
}
