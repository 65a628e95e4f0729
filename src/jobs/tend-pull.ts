import { People } from '../github/people.ts';
import type { RawPull } from '../github/pull-schema.ts';
import { fetchPull } from '../github/read-pull.ts';
import { openCommands } from '../rules/open-commands.ts';
import { answerCommands } from './answer-commands.ts';
import { observe } from './observe.ts';
import { attempt, type Pass } from './pass.ts';
import type { Session } from './session.ts';
import { triage } from './triage.ts';
import type { PullReport } from './types.ts';

/** A sweep's page and its teams may be minutes old, so a command is judged on a new reading of both. */
async function look(session: Session, report: PullReport, listed: RawPull | undefined): Promise<Pass> {
  const facts = await observe(session, listed ?? (await fetchPull(session.client, report.number)));
  if (!listed || openCommands(facts).length === 0) return { session, facts, report, wrongBase: false };
  return look({ ...session, people: new People(session.client) }, report, undefined);
}

/** Observes, decides and applies for one pull request, filling in `report` as it goes. */
export function tendPull(session: Session, report: PullReport, listed?: RawPull): Promise<void> {
  return attempt(report, async () => {
    const pass = await look(session, report, listed);
    // Commands go first, so that as little as possible lies between reading and merging.
    await attempt(report, () => answerCommands(pass));
    await triage(pass);
  });
}
