import type { Bars, Facts, Standing } from '../../../facts/facts.ts';
import { lastBaseChange, possibleMergers } from '../../../facts/people.ts';
import { approvalsOn } from './approvals.ts';
import { commonRows, pullRows } from './checklist.ts';
import { readReplies } from './commands/replies.ts';
import type { Evidence } from './evidence.ts';
import { vouchingFor } from './vouching.ts';

// Some reasons why nobody can merge show only in a command's evidence. A reply remembers them for the label's sake,
// so that a sweep need not gather that evidence.

const REASONS: Record<string, string> = {
  pushers: 'Someone besides its author and committers pushed to its branch, so a committer needs to approve it.',
  approval: 'A command showed that a committer needs to approve this commit.',
  peer: 'A command showed that a committer or a second maintainer needs to approve this commit.',
  change: 'A command showed that only a committer can merge this commit.',
};

export function findBars(facts: Facts, standing: Standing, evidence: Evidence): Bars {
  const plain = pullRows(facts, standing).flatMap(({ kind, state }) => (state === 'fails' ? [kind] : []));
  const failing = commonRows(facts, standing, evidence).filter(
    ({ kind, state }) => state === 'fails' && !plain.includes(kind),
  );
  const isUnvouched = failing.some(({ kind }) => kind === 'vouched');
  const { peerApproval } = facts.config.merge;
  const found = {
    pushers: evidence.otherPushers.length > 0,
    approval: (isUnvouched && !peerApproval) || failing.some(({ kind }) => kind === 'links' || kind === 'sensitive'),
    peer: isUnvouched && peerApproval,
    change: failing.some(({ kind }) => kind === 'landing' || kind === 'rebuilds'),
  };
  const kinds = Object.entries(found).flatMap(([kind, isFound]) => (isFound ? [kind] : []));
  return { head: facts.pull.head.commit, at: facts.now, kinds };
}

function remembered(facts: Facts): Bars | undefined {
  const all = [...readReplies(facts).byCommand.values()].flatMap(({ marker }) => marker.bars ?? []);
  return all.sort((one, other) => one.at - other.at).at(-1);
}

/** Who has pushed to a branch stays true. The rest was about one commit on one base. */
function stillTrue(facts: Facts, { committers }: Standing, bars: Bars | undefined): string[] {
  if (!bars) return [];
  const { pull } = facts;
  const isSameChange = bars.head === pull.head.commit && lastBaseChange(pull) <= bars.at;
  const approvers = approvalsOn(pull).flatMap(({ author, at }) => (at > bars.at ? [author.id] : []));
  const byCommitter = approvers.some((id) => committers.has(id));
  const byPeer = possibleMergers(facts).some(({ id }) => approvers.includes(id));
  const isFixed: Record<string, boolean> = { approval: byCommitter, peer: byCommitter || byPeer };
  return bars.kinds.filter((kind) => kind === 'pushers' || (isSameChange && !isFixed[kind]));
}

/** Whether a reply has to remember these, because none says the same. */
export function areNewBars(facts: Facts, standing: Standing, bars: Bars): boolean {
  return stillTrue(facts, standing, remembered(facts)).join() !== bars.kinds.join();
}

export function whyBarred(facts: Facts, standing: Standing): string | undefined {
  const { by, peers } = vouchingFor(facts, standing, undefined);
  const isApproved = by === 'committer-approved' || peers.length > 0;
  const kinds = stillTrue(facts, standing, facts.bars ?? remembered(facts));
  return REASONS[kinds.find((kind) => kind !== 'pushers' || !isApproved) ?? ''];
}
