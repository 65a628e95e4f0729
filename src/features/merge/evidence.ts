import { readComparison } from '../../core/comparison/comparison.ts';
import { ownershipAt } from '../../core/map/ownership-at.ts';
import type { Pass } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import type { PushLog } from '../../facts/history.ts';
import { possibleMergers } from '../../facts/people.ts';
import { failedWith } from '../../github/client/errors.ts';
import { distinctBy } from '../../support/distinct.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { noteHousekeeping, pushLogOf } from './housekeeping.ts';
import { methodOf } from './landing.ts';
import { readLinks } from './links.ts';
import { staysInPackages } from './rules/checklist.ts';
import type { Evidence } from './rules/evidence.ts';
import { freezesSince } from './rules/freeze.ts';
import { isCommitter } from './rules/roles.ts';
import { openOrphans } from './rules/updates.ts';
import { vouchingFor } from './rules/vouching.ts';
import { doubtOfLanding } from './what-lands.ts';

const MERGERS_NAMED = 10;

async function otherPushers({ people }: Session, facts: Facts, log: PushLog): Promise<Evidence['otherPushers']> {
  const others: Evidence['otherPushers'] = [];
  // The oldest of the pushes that make the same change is the one that made it.
  const changing = log.pushes.slice(Math.max((facts.sameChange?.length ?? 0) - 1, 0));
  for (const { by } of distinctBy(changing, ({ by }) => by?.id)) {
    if (by && (by.id === facts.pull.author?.id || isCommitter(facts, by))) continue;
    const canWrite = by && !by.isBot && !facts.config.teams.committers && (await people.canWrite(by));
    if (!canWrite) others.push(by);
  }
  return others;
}

async function readRebuilds({ session, facts, report }: Pass, since: number): Promise<number | undefined> {
  if (facts.config.merge.maxRebuilds === null && freezesSince(facts, since).length === 0) return undefined;
  try {
    const comparison = await readComparison(session, facts.pull);
    return comparison && Math.max(...Object.values(comparison.rebuildCountByKernel));
  } catch (error) {
    // A broken artifact leaves the count unknown. The caller is still owed an answer.
    if (!failedWith(error, 'rejected', 'forbidden', 'not-found')) throw error;
    report.errors.push(error.message);
    return undefined;
  }
}

async function readListed(session: Session, facts: Facts): Promise<Set<number>> {
  const { branch, commit } = facts.pull.base;
  if (!commit || openOrphans(facts).length === 0) return new Set();
  const roster = await (await ownershipAt(session, { branch, commit })).roster();
  return new Set([...roster.maintainers.values()].flatMap(({ githubId }) => githubId ?? []));
}

/** `since` is when the oldest open command was given. */
export async function gatherEvidence(pass: Pass, since: number): Promise<Evidence> {
  const { session, facts } = pass;
  // Anything else is refused as it is, and may be of any size.
  const [links, landing] = staysInPackages(facts)
    ? await allOrFirstFailure([
        readLinks(session, facts),
        doubtOfLanding(session, facts, methodOf(pass)),
        noteHousekeeping(pass, true),
      ])
    : [[], undefined];
  const rebuilds = await readRebuilds(pass, since);
  const listed = await readListed(session, facts);
  const log = await pushLogOf(session, facts.pull);
  return { links, landing, rebuilds, listed, log, otherPushers: await otherPushers(session, facts, log) };
}

/** The list's logins may be stale, and by now someone else's, so the ids are looked up. */
export async function mergerLogins({ people }: Session, facts: Facts): Promise<string[]> {
  const logins: string[] = [];
  const vouching = 'unreadable' in facts.standing ? undefined : vouchingFor(facts, facts.standing, undefined);
  const onlyPeer = vouching?.by === 'peer-approved' && vouching.peers.length === 1 ? vouching.peers[0] : undefined;
  const mergers = possibleMergers(facts).filter(({ id }) => id !== onlyPeer?.id);
  for (const { id } of mergers.slice(0, MERGERS_NAMED)) {
    const login = await people.currentLogin(id);
    if (login) logins.push(login);
  }
  return logins;
}
