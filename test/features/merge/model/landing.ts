import { faultOfLanding } from './oracle/tree.ts';
import { count, PULL, type Stage } from './stage.ts';

/** Does something that may merge the pull request, and judges the tree that it leaves on the base. */
export function watchLanding<Value>(stage: Stage, act: () => Value): Value {
  const { github, ledger } = stage;
  const wasMerged = github.pull(PULL).state === 'merged';
  const tips = github.branches();
  const value = act();
  const { state, head, base } = github.pull(PULL);
  if (wasMerged || state !== 'merged') return value;
  const mandates = stage.mandates.filter((mandate) => mandate.head === head && mandate.base === base);
  // Auto-merge outlives a committer's push until the bot looks. A deed without any mandate has been reported already.
  if (mandates.length === 0) return value;
  count(stage, `landed by ${ledger.policy.method}`);
  const trees = { before: github.tree(tips[base] as string), after: github.tree(base), head: github.tree(head) };
  const faults = mandates.map((mandate) => faultOfLanding(ledger, mandate, trees));
  if (faults.every(Boolean)) stage.violations.push({ property: 'tree', detail: faults[0] as string });
  return value;
}
