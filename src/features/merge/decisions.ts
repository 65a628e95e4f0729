import type { Pass } from '../../core/pass.ts';
import type { PullReport } from '../../core/types.ts';
import type { Facts } from '../../facts/facts.ts';
import { hopefulRows, jointRows, ruleRows, timingRows } from './rules/checklist.ts';
import { type OpenCommand, openCommands } from './rules/commands/open-commands.ts';
import type { Ruling } from './rules/ruling.ts';
import { describeRow } from './wording/rows.ts';

// What `upkeep explain` and the run's summary show.

const awaitingChecks = new WeakMap<PullReport, Facts>();

/** The facts on which the last pass left a merge waiting for checks and nothing else. */
export function takeAwaitingCi(report: PullReport): Facts | undefined {
  const facts = awaitingChecks.get(report);
  awaitingChecks.delete(report);
  return report.outcome ? undefined : facts;
}

export function recordChecklist({ facts, report }: Pass): void {
  if (facts.pull.state !== 'open' || !facts.config.merge.enabled) return;
  if ('unreadable' in facts.standing) {
    report.errors.push(facts.standing.unreadable);
    return;
  }
  // Which commands count takes their evidence, so where there are any, their own rulings tell.
  const joint = openCommands(facts).some(({ command }) => command.kind === 'merge')
    ? []
    : jointRows(facts, undefined, []);
  const rows = [
    ...hopefulRows(facts, facts.standing),
    ...joint,
    ...ruleRows(facts, facts.standing),
    ...timingRows(facts),
  ];
  for (const row of rows) {
    const reason = describeRow(row, facts);
    report.decisions.push({ topic: 'merge', subject: row.kind, holds: row.state === 'met', reason });
  }
}

export function recordRuling({ facts, report }: Pass, { caller, isApproval }: OpenCommand, ruling: Ruling): void {
  const unmet = 'deadline' in ruling ? ruling.rows.filter(({ state }) => state !== 'met') : [];
  if (ruling.kind === 'waiting' && unmet.every(({ kind }) => kind === 'checks')) awaitingChecks.set(report, facts);
  const reasons = [...unmet.map((row) => describeRow(row, facts)), ...('cause' in ruling ? [ruling.cause] : [])];
  report.decisions.push({
    topic: 'merge',
    subject: `${isApproval ? 'approval' : 'command'} by ${caller.login}`,
    holds: ruling.kind === 'merged' || ruling.kind === 'queued',
    reason: [`${ruling.kind}.`, ...reasons].join(' '),
  });
}
