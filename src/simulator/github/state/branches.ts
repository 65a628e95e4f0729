import { Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import { holdRunsForApproval } from './held-runs.ts';
import { close } from './items.ts';
import type { Model } from './model.ts';
import { withdrawAfterChange } from './pulls/withdraw.ts';
import { isOpen, NO_COMMIT, type Pull } from './records.ts';
import type { Branch, Repository } from './repository.ts';
import { emitItem } from './webhooks.ts';

function logPush(
  model: Model,
  { repository, name }: Branch,
  by: Account,
  move: [string, string],
  force: boolean,
): void {
  const [before, after] = move;
  repository.pushes.push({ id: model.nextId(), branch: name, by, before, after, at: model.now, force });
}

export function createBranch(model: Model, repository: Repository, name: string, oid: string, by: Account): Branch {
  const branch = repository.addBranch(name, oid);
  logPush(model, branch, by, [NO_COMMIT, oid], false);
  return branch;
}

/** After a rebase or a merge of the base, GitHub may show an approval as given for the new head. */
function carryApprovals({ git }: Model, { base, reviews }: Pull, before: string, after: string): void {
  if (git.mergeBases(base.oid, before).join() === git.mergeBases(base.oid, after).join()) return;
  for (const review of reviews) if (review.state === 'APPROVED' && review.oid === before) review.oid = after;
}

function follow(model: Model, pull: Pull, by: Account, isForced: boolean): void {
  const [before, after] = [pull.headOid, pull.head.oid];
  withdrawAfterChange(model, pull, by, 'Head branch was pushed to');
  carryApprovals(model, pull, before, after);
  Object.assign(pull, { headOid: after, baseOid: pull.base.oid, updatedAt: model.now });
  model.repository.hiddenRefs.set(`refs/pull/${pull.number}/head`, after);
  if (isForced) model.record(pull, { type: 'HeadRefForcePushedEvent', actor: by, before, after });
  holdRunsForApproval(model, pull, by);
  // GitHub closes a pull request that is left without commits, which catches those who reset a branch to refill it.
  if (model.commitsOf(pull).length === 0) close(model, pull, by);
  else emitItem(model, pull, by, { action: 'synchronize', before, after });
}

/** The open pull requests from this branch follow it. */
export function moveBranch(model: Model, branch: Branch, oid: string, by: Account): void {
  if (oid === branch.oid) return;
  const isForced = !branch.repository.git.contains(oid, branch.oid);
  logPush(model, branch, by, [branch.oid, oid], isForced);
  branch.oid = oid;
  for (const pull of model.pulls) if (pull.head === branch && isOpen(pull)) follow(model, pull, by, isForced);
}

export function deleteBranch(model: Model, branch: Branch, by: Account): void {
  if (branch === model.repository.defaultBranch) throw new Refusal(422, 'Cannot delete the default branch');
  for (const pull of model.pulls.filter(({ head, base }) => head === branch || base === branch)) {
    if (isOpen(pull)) close(model, pull, by);
    if (pull.head === branch) model.record(pull, { type: 'HeadRefDeletedEvent', actor: by });
  }
  branch.repository.branches.delete(branch.name);
  logPush(model, branch, by, [branch.oid, NO_COMMIT], false);
  model.did(by, undefined, `deleted the branch ${branch.name}`);
}
