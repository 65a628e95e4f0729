import { failedWith } from '../github/errors.ts';
import { editReply, land, postReply, react } from '../github/writes.ts';
import { pullRows } from '../rules/checklist.ts';
import { summariseChecks } from '../rules/checks.ts';
import { withMarker } from '../rules/marker.ts';
import { type Ruling, ruleOn } from '../rules/merge.ts';
import { type OpenCommand, openCommands } from '../rules/open-commands.ts';
import { type Reply, wordReply } from '../rules/wording/reply.ts';
import { describeChecks, describeRow } from '../rules/wording/rows.ts';
import { observeEvidence } from './observe.ts';
import { apply, attempt, type Pass } from './pass.ts';

const REACTIONS: Record<Reply['state'], string> = {
  waiting: 'EYES',
  queued: 'ROCKET',
  merged: 'ROCKET',
  refused: 'THUMBS_DOWN',
};

async function carryOut(pass: Pass, ruling: Ruling): Promise<Ruling> {
  const { session, facts, report } = pass;
  if (ruling.kind !== 'land') return ruling;
  if (report.outcome) return { kind: report.outcome };
  const { method } = facts.config.merge;
  try {
    await apply(pass, land(facts.pull, method === 'auto' ? session.repository.mergeMethod : method));
  } catch (error) {
    if (failedWith(error, 'rejected', 'forbidden', 'not-found')) return { kind: 'rejected', cause: error.message };
    if (!failedWith(error, 'transient')) throw error;
    report.errors.push(error.message);
    return ruling;
  }
  report.outcome = facts.pull.queue === 'none' ? 'merged' : 'queued';
  return { kind: report.outcome };
}

async function answer(pass: Pass, open: OpenCommand, { state, text }: Reply): Promise<void> {
  const body = withMarker(text, { answers: open.message.nodeId, state });
  const about = `${open.caller.login} (${state})`;
  if (!open.reply) await apply(pass, postReply(pass.facts.pull, body, about));
  else if (open.reply.comment.body !== body) await apply(pass, editReply(open.reply.comment.id, body, about));
  if (!open.reply || REACTIONS[open.reply.state] !== REACTIONS[state]) {
    await apply(pass, react(open.message.nodeId, REACTIONS[state]));
  }
}

function recordChecklist({ facts, report }: Pass): void {
  if (facts.pull.state !== 'open' || !facts.config.merge.enabled) return;
  if ('unreadable' in facts.standing) {
    report.errors.push(facts.standing.unreadable);
    return;
  }
  for (const row of pullRows(facts, facts.standing)) {
    report.decisions.push({ topic: 'merge', subject: row.kind, holds: row.holds, reason: describeRow(row, facts) });
  }
  const checks = summariseChecks(facts);
  report.decisions.push({ topic: 'merge', subject: 'checks', holds: checks.passed, reason: describeChecks(checks) });
}

function recordRuling({ facts, report }: Pass, { caller }: OpenCommand, ruling: Ruling): void {
  const unmet = 'rows' in ruling ? ruling.rows.filter(({ holds }) => !holds) : [];
  const reasons = [...unmet.map((row) => describeRow(row, facts)), ...('cause' in ruling ? [ruling.cause] : [])];
  report.decisions.push({
    topic: 'merge',
    subject: `command by ${caller.login}`,
    holds: ruling.kind === 'merged' || ruling.kind === 'queued',
    reason: [`${ruling.kind}.`, ...reasons].join(' '),
  });
}

export async function answerCommands(pass: Pass): Promise<void> {
  const { session, facts, report } = pass;
  recordChecklist(pass);
  const commands = openCommands(facts);
  if (commands.length === 0) {
    report.decisions.push({ topic: 'merge', subject: 'command', holds: false, reason: 'No command is waiting.' });
    return;
  }
  const evidence = await observeEvidence(session, facts);
  for (const open of commands) {
    await attempt(report, async () => {
      const ruling = await carryOut(pass, ruleOn(facts, evidence, open));
      recordRuling(pass, open, ruling);
      await answer(pass, open, wordReply(ruling, facts, evidence, open));
    });
  }
}
