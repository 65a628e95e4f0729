import type { Facts } from '../../../../facts/facts.ts';
import { latestResults, unsettledRuns } from './latest-results.ts';
import { summariseCi } from './summary.ts';

/** The checks are undecided, and no workflow is running whose end would call for another look. */
export function awaitsOutsideCi(facts: Facts): boolean {
  const { passed, failed, pending, stalled } = summariseCi(facts);
  if (facts.pull.state !== 'open' || passed || failed.length + stalled.length > 0) return false;
  const running = [...latestResults(facts.pull), ...unsettledRuns(facts.pull)].filter(
    ({ result, detail, workflow }) => result === 'pending' && !detail && !/^upkeep\b/i.test(workflow ?? ''),
  );
  const awaited = running.filter(({ name }) => pending.includes(name));
  // A check that has not reported yet may come from any workflow that is running.
  return (awaited.length > 0 ? awaited : running).every(({ workflow }) => !workflow || workflow === facts.ownWorkflow);
}
