import type { History } from '../../../facts/own-branch.ts';
import { GitHubError } from '../../../github/client/errors.ts';
import type { Entry } from '../dashboard/data.ts';
import { versionOf } from '../rules/history.ts';
import { Stop } from '../stop.ts';
import type { Outcome, Package, Plan } from '../types.ts';
import type { Updater } from '../updater.ts';
import { redact, tailOf } from '../wording/foreign-text.ts';
import { announce, judge, publish, rereadHistory } from './publish.ts';
import { noteFailure, openPullOf, type Run, writing } from './run.ts';
import { type Verdict, WAITING } from './types.ts';

const LONGEST_REASON = 300;

function knownHistory({ histories }: Run, name: string): History | undefined {
  const history = histories.get(name);
  if (history instanceof GitHubError) throw history;
  return history;
}

export function entryOf({ secrets }: Run, pkg: Package, found: Verdict & Pick<Entry, 'log' | 'isOutage'>): Entry {
  const { status, to, pull, reason, log, isOutage } = found;
  return {
    name: pkg.name,
    status,
    from: pkg.version,
    to: to && redact(to, secrets).slice(0, LONGEST_REASON),
    maintainers: pkg.maintainers.map(({ login }) => login),
    pull,
    reason: reason && redact(reason, secrets).slice(0, LONGEST_REASON),
    log: log && tailOf(redact(log, secrets)),
    isOutage: isOutage || undefined,
  };
}

/** Undefined for a package that is up to date and has no open pull request. */
function entryAfter(run: Run, outcome: Outcome, verdict: Verdict | undefined): Entry | undefined {
  const { package: pkg, to } = outcome;
  const found = verdict ?? (outcome.status === 'deferred' ? WAITING : undefined);
  if (found && found.status !== 'waiting') return entryOf(run, pkg, { ...found, to: found.to ?? to });
  const open = openPullOf(run, pkg.name);
  // A held version may have been proposed at a person's wish.
  const isProposed = open && to !== undefined && versionOf(open) === to;
  if (!found && (outcome.status === 'failed' || (outcome.status === 'skipped' && !isProposed && !outcome.isQuiet)))
    return entryOf(run, pkg, { ...outcome, status: outcome.status });
  if (open) return entryOf(run, pkg, { status: 'open', pull: open.number, to: versionOf(open) });
  return found && entryOf(run, pkg, { ...found, to });
}

/** Makes and proposes the updates in this order, until `room` pull requests are written or the time is up. */
export async function workThrough(run: Run, updater: Updater, plans: readonly Plan[], room: number): Promise<Entry[]> {
  const verdicts = new Map<string, Verdict>();
  const started = new Set<string>();
  const until = run.startedAt + run.setting.config.proposals.minutes * 60_000;
  let written = 0;

  async function whyNot(pkg: Package, to: string | undefined): Promise<Verdict | undefined> {
    const known = knownHistory(run, pkg.name);
    const early = known && judge(run, pkg.name, known, to);
    if (early) return early;
    // A script that has run is asked about again, and its work is not thrown away for being late.
    const isLate = !started.has(pkg.name) && run.now() >= until;
    if (isLate) run.report.paused ??= 'The time limit is reached.';
    if (isLate || run.isHalted || run.isFull || written >= room) return WAITING;
    started.add(pkg.name);
    if (to === undefined) return undefined;
    const history = known ?? (await rereadHistory(run, pkg.name));
    return judge(run, pkg.name, history, to) ?? run.rivals.glance(pkg, to);
  }

  function putOff(name: string, error: unknown): Verdict {
    if (!(error instanceof GitHubError)) throw error;
    noteFailure(run, name, error);
    return WAITING;
  }

  const outcomes = await updater.update(plans, {
    limit: room,
    // A failure is reported when `decline` meets it again.
    isDeclined: async (pkg, to) => (await whyNot(pkg, to).catch(() => undefined))?.status === 'declined',
    async decline(pkg, to): Promise<string | undefined> {
      const verdict = await whyNot(pkg, to).catch((error: unknown) => putOff(pkg.name, error));
      if (verdict) verdicts.set(pkg.name, verdict);
      return verdict?.status;
    },
    async accept(update): Promise<void> {
      const { name } = update.package;
      const verdict: Awaited<ReturnType<typeof publish>> = run.isHalted
        ? WAITING
        : await writing(run, name, (writer) => publish(run, writer, update)).catch((error) => putOff(name, error));
      verdicts.set(name, verdict);
      if (!verdict.takesRoom) throw new Stop('declined', verdict.status);
      written++;
      if (verdict.pull && !run.report.dryRun) await announce(run, name, verdict.pull);
    },
  });
  run.outcomes = run.outcomes.concat(outcomes);
  return outcomes.flatMap((outcome) => entryAfter(run, outcome, verdicts.get(outcome.package.name)) ?? []);
}
