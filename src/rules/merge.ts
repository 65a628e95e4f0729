import { commandRows, consentLifetime, type Row } from './checklist.ts';
import { type CheckSummary, summariseChecks } from './checks.ts';
import type { Facts, MergeEvidence } from './facts.ts';
import type { OpenCommand } from './open-commands.ts';

/** What becomes of one command. `land` turns into `merged`, `queued` or `rejected` once GitHub has answered. */
export type Ruling =
  | { kind: 'land' | 'waiting' | 'refused'; rows: Row[]; checks: CheckSummary }
  | { kind: 'merged' | 'queued' | 'ejected' | 'closed' | 'hint' }
  | { kind: 'blocked' | 'rejected'; cause: string };

export function ruleOn(facts: Facts, evidence: MergeEvidence, open: OpenCommand): Ruling {
  const { pull, standing } = facts;
  if (pull.state !== 'open') return { kind: pull.state };
  if (open.command.kind === 'near-miss') return { kind: 'hint' };
  const wasQueued = open.reply?.state === 'queued';
  if (wasQueued && pull.queue === 'entered') return { kind: 'queued' };
  // Whoever or whatever took it out of the queue is not overruled.
  if (wasQueued || pull.timeline.some(({ kind, at }) => kind === 'left-queue' && at >= open.message.at)) {
    return { kind: 'ejected' };
  }
  if ('unreadable' in standing) {
    const expired = facts.now - open.message.at > consentLifetime(facts);
    return { kind: expired ? 'rejected' : 'blocked', cause: standing.unreadable };
  }
  const rows = commandRows(facts, standing, evidence, open);
  const checks = summariseChecks(facts);
  if (rows.some(({ holds }) => !holds) || checks.failed.length > 0) return { kind: 'refused', rows, checks };
  if (pull.queue === 'entered') return { kind: 'queued' };
  return { kind: checks.passed ? 'land' : 'waiting', rows, checks };
}
