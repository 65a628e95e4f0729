import { apply, type Pass } from '../../core/pass.ts';
import { withTriageMarker } from '../../facts/triage-marker.ts';
import { isStillLanded, readPathsBeforeMerge } from '../../github/pulls/triage-reads.ts';
import { closePull, postComment } from '../../github/writes/triage-writes.ts';
import { isClosingExplained, mayBeEmptiedByUpdate, ruleOnLanded } from './rules/closing.ts';
import { wordLanded } from './wording/triage.ts';

/** Returns whether it closed the pull request. */
export async function closeIfLanded(pass: Pass): Promise<boolean> {
  const { session, report } = pass;
  const paths = mayBeEmptiedByUpdate(pass.facts)
    ? await readPathsBeforeMerge(session.client, pass.facts.pull)
    : pass.facts.pull.paths;
  const facts = { ...pass.facts, pull: { ...pass.facts.pull, paths } };
  const { pull, botLogin } = facts;
  const ruling = ruleOnLanded(facts, pass.wrongBase);
  if (!ruling) return false;
  const holds = ruling.closes && (await isStillLanded(session.client, pull));
  const reason = holds === ruling.closes ? ruling.reason : 'it or its base changed since GitHub tried a merge';
  report.decisions.push({ topic: 'close', subject: 'already landed', holds, reason });
  if (!holds) return false;
  // The explanation goes first: a closed pull request is not looked at again.
  if (!isClosingExplained(pull, botLogin)) {
    const body = withTriageMarker(wordLanded(pull.base.branch), { closing: 'landed' });
    await apply(pass, postComment(pull.number, body, 'explain that its change has landed'));
  }
  await apply(pass, closePull(pull.number));
  return true;
}
