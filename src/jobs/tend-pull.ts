import { People } from '../github/people.ts';
import type { RawPull } from '../github/pull-schema.ts';
import { fetchPull } from '../github/read-pull.ts';
import { addLabels, removeLabel } from '../github/writes.ts';
import { ruleOnLabels } from '../rules/labels.ts';
import { openCommands } from '../rules/open-commands.ts';
import { answerCommands } from './answer-commands.ts';
import { askReviewers } from './ask-reviewers.ts';
import { observe } from './observe.ts';
import { apply, attempt, type Pass } from './pass.ts';
import type { Session } from './session.ts';
import type { PullReport } from './types.ts';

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

/** A sweep's page and its teams may be minutes old, so a command is judged on a new reading of both. */
async function look(session: Session, report: PullReport, listed: RawPull | undefined): Promise<Pass> {
  const facts = await observe(session, listed ?? (await fetchPull(session.client, report.number)));
  if (!listed || openCommands(facts).length === 0) return { session, facts, report };
  return look({ ...session, people: new People(session.client) }, report, undefined);
}

/** Observes, decides and applies for one pull request, filling in `report` as it goes. */
export function tendPull(session: Session, report: PullReport, listed?: RawPull): Promise<void> {
  return attempt(report, async () => {
    const pass = await look(session, report, listed);
    // Commands go first, so that as little as possible lies between reading and merging.
    await attempt(report, () => answerCommands(pass));
    if (pass.facts.pull.state !== 'open') return;
    let isAsking = report.outcome !== undefined;
    if (!isAsking) {
      await attempt(report, async () => {
        isAsking = await askReviewers(pass);
      });
    }
    await setLabels(pass, isAsking);
  });
}
