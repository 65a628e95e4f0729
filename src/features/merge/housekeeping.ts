import { lineageOf } from '../../core/lineage.ts';
import type { Pass } from '../../core/pass.ts';
import { type Session, treeAt } from '../../core/session.ts';
import type { Facts, Pull, Push } from '../../facts/facts.ts';
import type { Lineage, PushLog } from '../../facts/history.ts';
import { readMergeBase, readOwnCommits, unlessMissing } from '../../github/git/lineage.ts';
import { readPushes } from '../../github/git/pushes.ts';
import { diffTrees, idAt } from '../../github/git/tree-diff.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { staysInPackages } from './rules/checklist.ts';
import { forkWithin, pushesReliedOn, reliesOnApprovals } from './rules/housekeeping.ts';

// For `merge.keepApprovals`: finds the latest pushes that all make the same change.

const logs: WeakMap<Pull['head'], Promise<PushLog>> = new WeakMap();

export function pushLogOf({ client }: Session, { head }: Pull): Promise<PushLog> {
  const log = logs.get(head) ?? readPushes(client, head);
  logs.set(head, log);
  return log;
}

/** As many of the pushes, from the first on, as give the first one's answer. */
async function whileSame(pushes: Push[], ask: (push: Push) => Promise<unknown>): Promise<Push[]> {
  const answers = (await allOrFirstFailure(pushes.map(ask))).map((answer) => JSON.stringify(answer));
  const different = answers.findIndex((answer) => answer === undefined || answer !== answers[0]);
  return different < 0 ? pushes : pushes.slice(0, different);
}

async function readSameChange(session: Session, facts: Facts, base: string): Promise<Push[]> {
  const { pull } = facts;
  const { pushes } = await pushLogOf(session, pull);
  if (pushes[0]?.commit !== pull.head.commit) return [];
  const reliedOn = pushesReliedOn(facts, pushes);
  const recent = pushes.slice(0, pushes.findLastIndex((push) => reliedOn.has(push)) + 1 || 1);
  if (recent.length === 1) return recent;
  // Most pushes change a file, which one request shows for all of them.
  const alike = await whileSame(recent, ({ commit }) =>
    allOrFirstFailure(pull.paths.map((path) => idAt(treeAt(session, commit), path))),
  );
  const lineage = alike.length > 1 ? await lineageOf(session, pull) : undefined;
  if (!lineage?.isOnlyBase) return recent.slice(0, 1);
  function forkAmong(commits: Lineage['commits'], push: Push): string | undefined {
    const found = commits && forkWithin(commits, push.commit);
    // A push in between only has to show that the change was not another one meanwhile.
    return found && (found.isCertain || !reliedOn.has(push)) ? found.fork : undefined;
  }
  const forks = new Map(
    alike.map((push) => [
      push,
      push.commit === pull.head.commit ? lineage.mergeBase : forkAmong(lineage.commits, push),
    ]),
  );
  // A rebase takes the earlier heads out of the branch.
  const replaced = alike.filter((push) => !forks.get(push));
  const heads = replaced.map(({ commit }) => commit);
  const own = heads.length > 1 ? await readOwnCommits(session.client, pull.base.branch, heads) : [];
  for (const [index, push] of replaced.entries()) {
    const fork = forkAmong(own[index], push);
    forks.set(push, fork ?? (await readMergeBase(session.client, base, push.commit).catch(unlessMissing)));
  }
  return whileSame(alike, async (push) => {
    const fork = forks.get(push);
    return fork && diffTrees(treeAt(session, fork), treeAt(session, push.commit), pull.paths);
  });
}

/** Sets `facts.sameChange`. Where no command is judged, that is worth its requests only for an approval's sake. */
export async function noteHousekeeping({ session, facts }: Pass, isForCommand: boolean = false): Promise<void> {
  const { config, pull } = facts;
  const isWanted = config.merge.enabled && config.merge.keepApprovals && (isForCommand || reliesOnApprovals(facts));
  if (!isWanted || facts.sameChange || facts.configFault || !pull.base.commit || !staysInPackages(facts)) return;
  facts.sameChange = await readSameChange(session, facts, pull.base.commit);
}
