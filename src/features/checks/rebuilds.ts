import { attempt } from '../../core/pass.ts';
import { observeRebuilds } from '../triage/index.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { limitsRebuilds, rebuildsFinding } from './rules/rebuilds.ts';

async function run(proposal: Proposal): Promise<Outcome> {
  const { pass } = proposal;
  let outcome: Outcome = 'unknown';
  // An artifact that cannot be read is reported with the labels, and holds up no merge.
  await attempt({ errors: [] }, async () => {
    const rebuilds = pass && (await observeRebuilds(pass));
    if (rebuilds) outcome = rebuildsFinding(proposal, rebuilds);
  });
  return outcome;
}

/** Free, since the counts are read once for the labels and remembered. */
export const rebuildsCheck: Check = {
  key: 'rebuilds',
  applies: (proposal) => proposal.pass !== undefined && limitsRebuilds(proposal),
  isFree: () => true,
  run,
};
