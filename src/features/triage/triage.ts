import { attempt, type Pass } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { closeIfLanded } from './close-landed.ts';
import { hasConflictChanged } from './conflict-label.ts';
import { observeLabelers } from './labelers.ts';
import { knownPush, observePush } from './last-push.ts';
import { knownTo, lookUpReviewers, notedRefusals } from './look-up-reviewers.ts';
import { observeLooseChanges } from './loose-changes.ts';
import { ping } from './ping.ts';
import { observeRebuilds, settleRebuildsNote } from './rebuilds.ts';
import type { LabelRuling } from './rules/labels/changes.ts';
import { type LabelEvidence, ruleOnPullLabels } from './rules/labels/pull-labels.ts';
import { rebuildLabels } from './rules/labels/rebuilds.ts';
import { rememberLabels, setLabels } from './set-labels.ts';

/** Reads in batches what `triage` would otherwise read for each pull request of a page. */
export async function prepareTriage(session: Session, page: readonly Facts[]): Promise<void> {
  const open = page.filter(({ pull }) => pull.state === 'open');
  for (const { pull } of open) rememberLabels(session, pull);
  const cases = open.map((facts) => ({ facts, known: knownTo(session, facts, notedRefusals(facts)) }));
  // After a failure here, each pull request asks for itself and reports its own.
  await allOrFirstFailure([
    attempt({ errors: [] }, () => lookUpReviewers(session, cases)),
    ...open.map((facts) => attempt({ errors: [] }, async () => void (await observeLooseChanges(session, facts)))),
  ]);
}

/** Undefined when the step failed, which is reported and stops none of the others. */
async function step<T>({ report }: Pass, work: () => Promise<T>): Promise<T | undefined> {
  let result: T | undefined;
  await attempt(report, async () => {
    result = await work();
  });
  return result;
}

async function label(pass: Pass, facts: Facts, pingsInDoubt: string | undefined): Promise<void> {
  const countsRebuilds = rebuildLabels(facts.config).length > 0;
  const evidence: LabelEvidence = {
    labelers: (await step(pass, () => observeLabelers(pass))) ?? [],
    rebuilds: countsRebuilds ? await step(pass, () => observeRebuilds(pass)) : undefined,
    looseChanges: await step(pass, () => observeLooseChanges(pass.session, pass.facts)),
    pushedAt: knownPush(pass.facts),
    wrongBase: pass.wrongBase,
    hasConflictChanged: await step(pass, () => hasConflictChanged(pass)),
    pingsInDoubt,
  };
  let rulings = ruleOnPullLabels(facts, evidence);
  const stale = rulings.find(({ name }) => name === facts.config.labels.stale);
  const pushedAt = await step(pass, () => observePush(pass, stale));
  if (pushedAt) rulings = ruleOnPullLabels(facts, Object.assign(evidence, { pushedAt }));
  await setLabels(pass, facts.pull, rulings);
  const ruleWithoutCounts = (): LabelRuling[] => ruleOnPullLabels(facts, { ...evidence, rebuilds: undefined });
  await settleRebuildsNote(pass, evidence.rebuilds, rulings, ruleWithoutCounts);
}

/** Closes, pings and labels one pull request. */
export async function triage(pass: Pass): Promise<void> {
  const { facts, report } = pass;
  if (facts.pull.state !== 'open') return;
  if (report.outcome || facts.pull.queue === 'entered') return label(pass, facts, 'it is being merged');
  const closed = await step(pass, () => closeIfLanded(pass));
  if (closed) return;
  // Nobody should be called to a pull request that the next run will close.
  if (closed === undefined) return label(pass, facts, 'closing it failed');
  const pinged = await step(pass, () => ping(pass));
  await label(pass, pinged ?? facts, pinged ? undefined : 'asking for reviews failed');
}
