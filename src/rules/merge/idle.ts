import type { Facts } from '../facts.ts';
import type { Row } from './checklist.ts';
import { NO_EVIDENCE } from './evidence.ts';
import { answeredAs } from './given-commands.ts';
import type { OpenCommand } from './open-commands.ts';
import { mayArm, type Ruling, ruleOn } from './ruling.ts';
import { wordReply } from './wording/reply.ts';

/** Only further requests, or our own checks later in the pass, can tell whether this wait is over. */
function endsUnseen(row: Row): boolean {
  if (row.kind === 'checks') return row.pending.some((name) => name.startsWith('upkeep/'));
  return row.kind === 'rebuilds' || (row.kind === 'freeze' && row.cause.kind !== 'major');
}

/**
 * The ruling on a command that would go on waiting, under the same reply, even if all evidence were in its favour.
 * Gathering that evidence can wait until something changes, which keeps a sweep cheap.
 */
export function idleRuling(facts: Facts, open: OpenCommand): Ruling | undefined {
  if (answeredAs(open) !== 'waiting' || !open.reply) return undefined;
  const log = { pushes: [{ commit: facts.pull.head.commit, at: -Infinity, by: null }], complete: true };
  const ruling = ruleOn(facts, { ...NO_EVIDENCE, log }, open);
  if (ruling.kind !== 'waiting' || ruling.rows.some(endsUnseen)) return undefined;
  if (mayArm(facts, ruling) && !open.reply.marker.unarmable) return undefined;
  const { text } = wordReply(ruling, {
    facts,
    greeting: `@${open.caller.login}`,
    isApproval: open.isApproval,
    mergers: [],
  });
  return open.reply.comment.body.startsWith(text) ? ruling : undefined;
}
