import { apply, emptyReport, type Writer } from '../../../core/pass.ts';
import type { History } from '../../../facts/own-branch.ts';
import { branchOf, isSpent, isUntouched, openPullIn } from '../../../facts/own-branch.ts';
import { GitHubError } from '../../../github/client/errors.ts';
import { readHistories } from '../../../github/git/update-branches.ts';
import { createdItem, moveBranch, openPull, rewordPull, withdrawPull } from '../../../github/writes/update-writes.ts';
import { ruleFor } from '../plan/rules.ts';
import { baseFor } from '../rules/base.ts';
import { isOvertakenBy, judgeHistory, reaches, versionOf, whyHandsOff } from '../rules/history.ts';
import { fail } from '../stop.ts';
import type { MadeUpdate, Package } from '../types.ts';
import { wordMoved, wordOvertaken, wordPull, wordWithdrawal } from '../wording/pull.ts';
import { commitOnto, footingFor } from './commit.ts';
import { hasPlaceFor } from './room.ts';
import { attempting, type Run } from './run.ts';
import { type Verdict, WAITING } from './types.ts';

const WORKFLOW_ACCOUNT = 'github-actions[bot]';

export async function rereadHistory({ session, histories }: Run, name: string): Promise<History> {
  const [history] = (await readHistories(session.client, [branchOf(name)])).values();
  if (!history || history instanceof GitHubError) throw history;
  histories.set(name, history);
  return history;
}

/** Checks, pings and labels now, since a pull request that a workflow's token opens wakes no workflow to do it. */
export function announce(run: Run, name: string, number: number): Promise<void> {
  return attempting(run, name, async (writer) => {
    const report = { ...emptyReport(number), changes: writer.report.changes };
    await run.welcome(run.session, report);
    run.report.errors.push(...report.errors.map((error) => `#${number}: ${error}`));
    run.report.notices.push(...report.notices.map((notice) => `#${number}: ${notice}`));
  });
}

/** Whether the open pull request has to be made again on another base. */
function isMisplaced({ setting }: Run, name: string, history: History): boolean {
  const open = openPullIn(history);
  return Boolean(
    open && !whyHandsOff(history, open, setting.botLogin) && open.base !== baseFor(name, history, setting).branch,
  );
}

export function judge(run: Run, name: string, history: History, to: string | undefined): Verdict | undefined {
  const { setting, selection } = run;
  const verdict = judgeHistory(history, to, {
    botLogin: setting.botLogin,
    now: run.now(),
    snapshotDays: ruleFor(name, setting.config.updates).snapshotDays ?? 0,
    isNamed: selection.names?.includes(name) ?? false,
    isChosen: selection.to !== undefined,
  });
  return verdict?.status === 'open' && isMisplaced(run, name, history) ? undefined : verdict;
}

function guardSecrets({ secrets }: Run, { files, commits }: MadeUpdate): void {
  const texts = [...files.flatMap(({ after }) => after?.content ?? []), ...commits.map(({ message }) => message)];
  if (secrets.some((secret) => texts.some((text) => text.includes(secret))))
    fail('the change holds the value of a secret, so it is not published');
}

/**
 * Opens or refreshes the pull request. The branch comes first and the description last, so that whatever a crash
 * leaves behind still looks out of date to the next run.
 */
export async function publish(run: Run, writer: Writer, update: MadeUpdate): Promise<Verdict & { takesRoom?: true }> {
  const { session, setting, report } = run;
  const { name } = update.package;
  guardSecrets(run, update);
  // A build may have taken half an hour, and people act meanwhile.
  const history = await rereadHistory(run, name);
  const verdict = judge(run, name, history, update.to);
  if (verdict) return verdict;
  const base = baseFor(name, history, setting);
  const footing = await footingFor(session, base.branch, update);
  const open = openPullIn(history);
  if (!open && !(await hasPlaceFor(run, name))) return WAITING;
  const rival = await run.rivals.search(update.package, update.to);
  if (rival) return rival;
  if (update.claimed && run.isExposed(name)) {
    report.remake?.push(name);
    return {
      ...WAITING,
      reason: "it was made beside another package's script, and needs a run of its own",
      takesRoom: true,
    };
  }
  const commit = await commitOnto(writer, footing, update);
  const kept = open?.base === base.branch ? open : undefined;
  // Changing the base in place would show, for a moment, every commit between the two branches, and ping their owners.
  if (open && !kept) await apply(writer, withdrawPull(open.number, wordWithdrawal(open, update.to, wordMoved(base))));
  await apply(writer, moveBranch(run.repositoryId, branchOf(name), history.tip?.commit, commit));
  if (!open && !(await hasPlaceFor(run, name))) {
    await apply(writer, moveBranch(run.repositoryId, branchOf(name), commit, history.tip?.commit));
    return WAITING;
  }
  const text = wordPull(update, base, {
    ...setting,
    now: run.now(),
    isWorkflowToken: setting.botLogin === WORKFLOW_ACCOUNT,
  });
  const call = kept ? rewordPull(kept.number, text) : openPull(branchOf(name), base.branch, text);
  const written = await apply(writer, call, createdItem);
  if (written) {
    const { number } = written;
    const paths = update.files.map(({ path }) => path);
    report[kept ? 'refreshed' : 'opened'].push(number);
    run.rivals.add([{ number, title: text.title, head: commit, branch: branchOf(name), paths, hasMorePaths: false }]);
  }
  return { status: 'open', pull: written?.number ?? kept?.number, takesRoom: true };
}

/** Closes a pull request that the default branch has overtaken, and deletes a branch that has done its work. */
export async function tidy(run: Run, writer: Writer, { name, version }: Package, history: History): Promise<void> {
  const { botLogin, defaultBranch } = run.setting;
  const open = openPullIn(history);
  const proposed = open && versionOf(open);
  const isOvertaken =
    open && proposed && version && isOvertakenBy(version, open) && !whyHandsOff(history, open, botLogin);
  if (isOvertaken) {
    await apply(
      writer,
      withdrawPull(open.number, wordWithdrawal(open, proposed, wordOvertaken(defaultBranch, version))),
    );
    open.state = 'closed';
  }
  const [latest] = history.pulls;
  const declined = latest?.state === 'closed' && !openPullIn(history) ? versionOf(latest) : undefined;
  const isObsolete = declined !== undefined && reaches(version, declined);
  if (history.tip && (isSpent(history) || (isObsolete && isUntouched(history.tip)))) {
    await apply(writer, moveBranch(run.repositoryId, branchOf(name), history.tip.commit));
    history.tip = undefined;
  }
}
