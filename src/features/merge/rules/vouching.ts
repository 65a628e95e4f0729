import type { Account, Facts, Pull, Standing } from '../../../facts/facts.ts';
import { possibleMergers, type Verdict } from '../../../facts/people.ts';
import { approvalsOn, hasCancelledSince, isKept, type Staleness, whyStale } from './approvals.ts';
import type { Evidence } from './evidence.ts';
import { possibleCallers } from './joint-consent.ts';
import { hasTrustedAuthor } from './updates.ts';

export type Voucher = 'committer-approved' | 'committer-opened' | 'trusted-author' | 'peer-approved';

type Unheard = 'no-committer' | 'no-peer' | 'own' | 'cancelled';

export interface IgnoredApproval {
  by: Account;
  why: Staleness | Unheard;
}

/** Why an author who would vouch for it does not. */
export type Distrust = { why: 'pushed' | 'changed-base'; by: (Account | null)[] } | { why: 'unknown-pushers' };

export interface Vouching {
  by: Voucher | undefined;
  ignored: IgnoredApproval[];
  distrust: Distrust | undefined;
  /** The maintainers whose approval stands for a committer's. */
  peers: Account[];
  /** It rests on approvals from before a push that left the change as it was. */
  isKept: boolean;
}

export function baseChangers({ timeline }: Pull): (Account | null)[] {
  return timeline.flatMap(({ kind, actor }) => (kind === 'base-changed' ? [actor] : []));
}

/** Why someone who is no committer cannot stand in for one. */
function whyNoPeer(facts: Facts, { author, at }: Verdict, caller: Account | undefined): Unheard | undefined {
  if (!facts.config.merge.peerApproval) return 'no-committer';
  if (!possibleMergers(facts).some(({ id }) => id === author.id)) return 'no-peer';
  if (hasCancelledSince(facts, author, at)) return 'cancelled';
  if (caller) return caller.id === author.id ? 'own' : undefined;
  return possibleCallers(facts).some(({ id }) => id !== author.id) ? undefined : 'own';
}

function sortApprovals(
  facts: Facts,
  { committers }: Standing,
  evidence: Evidence | undefined,
  caller: Account | undefined,
): { counted: Verdict[]; ignored: IgnoredApproval[] } {
  const approvals = approvalsOn(facts.pull);
  const ignored = approvals.flatMap((approval): IgnoredApproval[] => {
    const unheard = committers.has(approval.author.id) ? undefined : whyNoPeer(facts, approval, caller);
    const why = unheard ?? whyStale(facts, evidence, approval);
    return why ? [{ by: approval.author, why }] : [];
  });
  return { counted: approvals.filter(({ author }) => !ignored.some(({ by }) => by.id === author.id)), ignored };
}

function distrustOf({ pull }: Facts, { committers }: Standing, evidence: Evidence | undefined): Distrust | undefined {
  // Another base brings in commits that the author never meant to propose.
  const by = baseChangers(pull).filter((actor) => !actor || !committers.has(actor.id));
  if (by.length > 0) return { why: 'changed-base', by };
  if (!evidence) return undefined;
  if (evidence.otherPushers.length > 0) return { why: 'pushed', by: evidence.otherPushers };
  const { complete, pushes } = evidence.log;
  return complete && pushes[0]?.commit === pull.head.commit ? undefined : { why: 'unknown-pushers' };
}

/**
 * Without `evidence`, the author is taken to have pushed everything, and without a `caller`, any maintainer may ask.
 * That is for labels and explanations, never for merging.
 */
export function vouchingFor(
  facts: Facts,
  standing: Standing,
  evidence: Evidence | undefined,
  caller?: Account,
): Vouching {
  const { author } = facts.pull;
  const { counted, ignored } = sortApprovals(facts, standing, evidence, caller);
  const byCommitters = counted.filter((approval) => standing.committers.has(approval.author.id));
  const peers = counted.flatMap((approval) => (byCommitters.includes(approval) ? [] : [approval.author]));
  function vouching(by: Voucher | undefined, approvals: Verdict[], distrust?: Distrust): Vouching {
    const isKeptOnly = approvals.length > 0 && approvals.every((approval) => isKept(facts, approval));
    return { by, ignored, distrust, peers, isKept: isKeptOnly };
  }
  if (byCommitters.length > 0) return vouching('committer-approved', byCommitters);
  const byCommitter = author !== null && standing.committers.has(author.id);
  const authorMayVouch = byCommitter || hasTrustedAuthor(facts);
  const distrust = authorMayVouch ? distrustOf(facts, standing, evidence) : undefined;
  if (authorMayVouch && !distrust) return vouching(byCommitter ? 'committer-opened' : 'trusted-author', []);
  return vouching(peers.length > 0 ? 'peer-approved' : undefined, counted, distrust);
}
