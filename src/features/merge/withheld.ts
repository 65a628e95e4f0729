import { attempt, endsTheRun, type Pass } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { PullReport } from '../../core/types.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import { Refusal } from '../../github/client/errors.ts';
import { ASK_DOCTOR } from '../../github/client/remedies.ts';
import { readBarePull } from '../../github/pulls/bare-pull.ts';
import { standDown } from './landing.ts';
import { answer } from './replying.ts';
import { openCommands } from './rules/commands/open-commands.ts';
import { readReplies } from './rules/commands/replies.ts';
import { NO_EVIDENCE } from './rules/evidence.ts';
import { mayHoldCommand } from './rules/index.ts';
import { ruleOn } from './rules/ruling.ts';

/** Only a reply of ours shows here that it is in the queue. */
function withQueue(pull: Pull, botLogin: string): Pull {
  const queued = [...readReplies({ pull, botLogin }).byCommand.values()].find(
    ({ marker }) => marker.state === 'queued',
  );
  return queued
    ? {
        ...pull,
        queue: 'entered',
        queuedBy: pull.comments.find(({ nodeId }) => nodeId === queued.comment.nodeId)?.author ?? null,
      }
    : pull;
}

async function tell(session: Session, report: PullReport, cause: string, remedy: string): Promise<void> {
  const { client, config, repository, options } = session;
  const pull = await readBarePull(client, report.number, (body) => mayHoldCommand(body, config.command));
  if (!pull) return;
  const facts: Facts = {
    config,
    now: client.githubTime,
    organization: client.owner,
    defaultBranch: repository.defaultBranch.name,
    botLogin: repository.botLogin,
    ownWorkflow: options.ownWorkflow,
    pull: withQueue(pull, repository.botLogin),
    touched: { packages: [], outside: [], newFolders: [], elsewhere: [], changes: [], owners: [] },
    standing: { unreadable: cause },
  };
  const pass: Pass = { session, facts, report, wrongBase: false };
  // What is withheld may be an objection.
  await standDown(pass, []);
  // Whose hold counts cannot be told, and so neither what lifting one does.
  for (const open of openCommands(facts).filter(({ command }) => command.kind !== 'unhold')) {
    const ruling = ruleOn(facts, NO_EVIDENCE, open);
    if (open.reply || !pull.isLocked) await answer(pass, open, 'cause' in ruling ? { ...ruling, remedy } : ruling, {});
  }
}

/**
 * For a pull request that GitHub refuses to show as far as a merge needs it: whoever gave a command is told so. The
 * caller reports `error` itself. One that may pass is left to the next run.
 */
export async function refuseAloud(session: Session, report: PullReport, error: unknown): Promise<void> {
  if (!session.config.merge.enabled || !(error instanceof Refusal) || endsTheRun(error)) return;
  const { reason, remedy } = error;
  // A pull request that does not exist fails again here, which is no news.
  await attempt(error.kind === 'not-found' ? { errors: [] } : report, () =>
    tell(session, report, reason, remedy ?? ASK_DOCTOR),
  );
}

/** Runs a step that reads a pull request, and refuses aloud before it passes a failure on. */
export async function orRefuseAloud<T>(session: Session, report: PullReport, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    await refuseAloud(session, report, error);
    throw error;
  }
}
