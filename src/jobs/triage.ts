import { addLabels, removeLabel } from '../github/writes.ts';
import type { Facts } from '../rules/facts.ts';
import { ruleOnLabels } from '../rules/labels.ts';
import { askReviewers } from './ask-reviewers.ts';
import { apply, attempt, type Pass } from './pass.ts';
import type { Session } from './session.ts';

async function setLabels(pass: Pass, isAsking: boolean): Promise<void> {
  const { facts, report } = pass;
  const rulings = ruleOnLabels(facts, isAsking);
  for (const { name, holds, reason } of rulings) {
    report.decisions.push({ topic: 'label', subject: name, holds: holds === true, reason });
  }
  const added = rulings.flatMap(({ name, change }) => (change === 'add' ? [name] : []));
  if (added.length > 0) await apply(pass, addLabels(facts.pull, added));
  for (const { name, change } of rulings) {
    if (change === 'remove') await apply(pass, removeLabel(facts.pull, name));
  }
}

/** Reads in batches what `triage` would otherwise read for each pull request of a page. */
export async function prepareTriage(_session: Session, _page: readonly Facts[]): Promise<void> {}

/** Closes, pings and labels one pull request. */
export async function triage(pass: Pass): Promise<void> {
  const { facts, report } = pass;
  if (facts.pull.state !== 'open') return;
  let isAsking = report.outcome !== undefined;
  if (!isAsking) {
    await attempt(report, async () => {
      isAsking = await askReviewers(pass);
    });
  }
  await setLabels(pass, isAsking);
}
