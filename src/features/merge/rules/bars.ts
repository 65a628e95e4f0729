import type { Bars, Facts, Standing } from '../../../facts/facts.ts';
import { lastBaseChange, verdicts } from '../../../facts/people.ts';
import { commonRows, pullRows } from './checklist.ts';
import { readReplies } from './commands/replies.ts';
import type { Evidence } from './evidence.ts';
import { vouchingFor } from './vouching.ts';

// Some reasons why nobody can merge show only in a command's evidence. A reply remembers them for the label's sake,
// so that a sweep need not gather that evidence.

const REASONS: Record<string, string> = {
  pushers: 'Someone besides its author and committers pushed to its branch, so a committer needs to approve it.',
  approval: 'A command showed that a committer needs to approve this commit.',
  change: 'A command showed that only a committer can merge this commit.',
};

export function findBars(facts: Facts, standing: Standing, evidence: Evidence): Bars {
  const plain = pullRows(facts, standing).flatMap(({ kind, state }) => (state === 'fails' ? [kind] : []));
  const failing = commonRows(facts, standing, evidence).filter(
    ({ kind, state }) => state === 'fails' && !plain.includes(kind),
  );
  const found = {
    pushers: evidence.otherPushers.length > 0,
    approval: failing.some(({ kind }) => kind === 'vouched' || kind === 'links' || kind === 'sensitive'),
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
function stillTrue({ pull }: Facts, { committers }: Standing, bars: Bars | undefined): string[] {
  if (!bars) return [];
  const isSameChange = bars.head === pull.head.commit && lastBaseChange(pull) <= bars.at;
  const isApprovedSince = verdicts(pull).some(
    ({ state, author, at }) => state === 'APPROVED' && committers.has(author.id) && at > bars.at,
  );
  return bars.kinds.filter((kind) => kind === 'pushers' || (isSameChange && !(kind === 'approval' && isApprovedSince)));
}

/** Whether a reply has to remember these, because none says the same. */
export function areNewBars(facts: Facts, standing: Standing, bars: Bars): boolean {
  return stillTrue(facts, standing, remembered(facts)).join() !== bars.kinds.join();
}

export function whyBarred(facts: Facts, standing: Standing): string | undefined {
  const isApproved = vouchingFor(facts, standing, undefined).by === 'committer-approved';
  const kinds = stillTrue(facts, standing, facts.bars ?? remembered(facts));
  return REASONS[kinds.find((kind) => kind !== 'pushers' || !isApproved) ?? ''];
}
