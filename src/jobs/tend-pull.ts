import { takeMapWarnings } from '../core/map/ownership-at.ts';
import { observe } from '../core/observe/observe.ts';
import { attempt, type Pass } from '../core/pass.ts';
import { noteExcess } from '../core/reading-allowance.ts';
import { refreshSession, type Session } from '../core/session.ts';
import type { MergeGroup, PullReport } from '../core/types.ts';
import type { Facts } from '../facts/facts.ts';
import { failJobOnFindings, runChecks } from '../features/checks/index.ts';
import { answerCommands, noteHousekeeping, orRefuseAloud } from '../features/merge/index.ts';
import { triage } from '../features/triage/index.ts';
import type { RawPull } from '../github/pulls/pull-schema.ts';
import { wholePull } from '../github/pulls/read-pull.ts';
import { CHECKS } from './checks.ts';
import { NEEDS } from './needs.ts';

/** Reads the configuration, the pull request, its base and the teams anew: a merge is judged on nothing older. */
export async function lookAfresh(session: Session, number: number): Promise<Facts> {
  return observe(session, NEEDS, await refreshSession(session, wholePull(number)));
}

/** A finding must stop a merge in the same run. Nothing else may lie between reading and merging. */
export async function checkAndAnswer(pass: Pass): Promise<void> {
  await runChecks(pass, CHECKS);
  await attempt(pass.report, () => noteHousekeeping(pass));
  await attempt(pass.report, () => orRefuseAloud(pass.session, pass.report, () => answerCommands(pass)));
}

/** The steps that come after commands, for an event and a sweep alike. */
export async function doRoutine(pass: Pass): Promise<void> {
  await attempt(pass.report, () => triage(pass));
  await attempt(pass.report, () => noteExcess(pass));
  pass.report.notices.push(...takeMapWarnings(pass.session));
}

/** Observes, decides and applies for one pull request. `justRead` is the pull request if it came with the session. */
export function tendPull(
  session: Session,
  report: PullReport,
  justRead?: RawPull,
  mergeGroup?: MergeGroup,
): Promise<void> {
  return attempt(report, async () => {
    const facts = await orRefuseAloud(session, report, () =>
      justRead ? observe(session, NEEDS, justRead) : lookAfresh(session, report.number),
    );
    const pass: Pass = { session, facts, report, wrongBase: false, mergeGroup };
    await checkAndAnswer(pass);
    await doRoutine(pass);
    failJobOnFindings(pass);
  });
}
