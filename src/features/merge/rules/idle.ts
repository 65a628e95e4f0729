import type { Facts } from '../../../facts/facts.ts';
import { readRebuilds, rebuildsKey } from '../../../facts/rebuilds.ts';
import { digestOf } from '../../../support/digest.ts';
import { wordReply } from '../wording/reply.ts';
import { approvalsOn } from './approvals.ts';
import type { Row } from './checklist.ts';
import { answeredAs } from './commands/given-commands.ts';
import type { OpenCommand } from './commands/open-commands.ts';
import { type Evidence, NO_EVIDENCE } from './evidence.ts';
import { reliesOnApprovals } from './housekeeping.ts';
import { mayArm, type Ruling, ruleOn } from './ruling.ts';

/** Only further requests, or our own checks later in the pass, can tell whether this wait is over. */
function endsUnseen({ pull, config }: Facts, row: Row): boolean {
  if (row.kind === 'checks') return row.pending.some((name) => name.startsWith('upkeep/'));
  const awaitsCount =
    row.kind === 'rebuilds' ? row.state === 'waits' : row.kind === 'freeze' && row.cause.kind === 'unknown-rebuilds';
  if (awaitsCount)
    return pull.ciResults.some(({ name, result }) => name === config.comparison.check && result === 'success');
  return row.kind === 'freeze' && row.cause.kind !== 'major';
}

/** All that a command's evidence depends on. While it stays the same, gathering that again would show nothing new. */
export function basisOf({ pull, config, standing }: Facts): string {
  const committers = 'committers' in standing && [...standing.committers].sort((one, other) => one - other);
  // Of two approvals that name the head, only the evidence tells which came after its push.
  const approvals = approvalsOn(pull).map(({ nodeId }) => nodeId);
  return digestOf([pull.head.commit, pull.base, config, committers, ...approvals]);
}

function favourableEvidence(facts: Facts): Evidence {
  const log = { pushes: [{ commit: facts.pull.head.commit, at: -Infinity, by: null }], complete: true };
  const noted = readRebuilds(facts.pull.notes.get(rebuildsKey(facts)));
  return { ...NO_EVIDENCE, log, rebuilds: noted && Math.max(noted.linux, noted.darwin) };
}

/**
 * The ruling on a command that would go on waiting, under the same reply, even if all evidence were in its favour, or
 * that is in the queue on evidence that cannot have changed. Gathering it can wait, which keeps a sweep cheap.
 */
export function idleRuling(facts: Facts, open: OpenCommand): Ruling | undefined {
  const state = answeredAs(open);
  if ((state !== 'waiting' && state !== 'queued') || !open.reply) return undefined;
  // Which approvals are kept is read later in the pass, and must not turn a sweep's facts into grounds for a merge.
  if (facts.config.merge.keepApprovals && reliesOnApprovals(facts)) return undefined;
  const ruling = ruleOn(facts, favourableEvidence(facts), open);
  if (state === 'queued') {
    const isUndisturbed = facts.pull.queue === 'entered' && open.reply.marker.basis === basisOf(facts);
    return isUndisturbed && ruling.kind === 'queued' ? ruling : undefined;
  }
  if (ruling.kind !== 'waiting' || ruling.rows.some((row) => endsUnseen(facts, row))) return undefined;
  if (mayArm(facts, ruling) && !open.reply.marker.unarmable) return undefined;
  const { text } = wordReply(ruling, {
    facts,
    greeting: `@${open.caller.login}`,
    isApproval: open.isApproval,
    mergers: [],
  });
  return open.reply.comment.body.startsWith(text) ? ruling : undefined;
}
