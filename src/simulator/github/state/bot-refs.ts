import { notSimulated, Refusal } from '../errors.ts';
import { createBranch, deleteBranch, moveBranch } from './branches.ts';
import type { Model } from './model.ts';
import { hasQueue } from './pulls/mergeability.ts';
import type { Branch } from './repository.ts';

// What the bot's token may do to branches.

export function isProtected(model: Model, branch: Branch): boolean {
  const { branches, requiredChecks = [], requiredApprovals = 0, requireResolved = false } = model.world;
  if (branch.repository !== model.repository || !Object.hasOwn(branches, branch.name)) return false;
  return hasQueue(model, branch) || requiredChecks.length > 0 || requiredApprovals > 0 || requireResolved;
}

function permitChange(model: Model, branch: Branch): void {
  if (branch.repository !== model.repository) throw new Refusal(403, 'Resource not accessible by integration');
  model.permit(model.bot, 'contents');
  if (isProtected(model, branch)) {
    throw new Refusal(422, 'Repository rule violations found: Changes must be made through a pull request.');
  }
  if ([...model.queue.keys()].some(({ head }) => head === branch)) {
    throw new Refusal(422, 'Branches that are queued for merging cannot be updated.');
  }
}

/** Workflow files that no branch has yet take a permission of their own. */
function permitCommit(model: Model, oid: string): void {
  const { git, repository } = model;
  if (git.store.find(oid)?.type !== 'commit') throw new Refusal(422, 'Object does not exist');
  const workflows = (commit: string): string | undefined => git.entry(commit, '.github/workflows')?.oid;
  const wanted = workflows(oid);
  if (![...repository.branches.values()].some((branch) => workflows(branch.oid) === wanted)) {
    model.permit(model.bot, 'workflows');
  }
}

export function createRef(model: Model, ref: string, oid: string): Branch {
  model.permit(model.bot, 'contents');
  if (!/^refs\/.+\/./.test(ref)) throw new Refusal(422, `${ref} is not a valid ref name.`);
  if (!ref.startsWith('refs/heads/')) notSimulated('creating a ref that is no branch');
  permitCommit(model, oid);
  const branch = createBranch(model, model.repository, ref.slice('refs/heads/'.length), oid, model.bot);
  model.did(model.bot, undefined, `created the branch ${branch.name}`);
  return branch;
}

export function updateRef(model: Model, branch: Branch, oid: string, force: boolean): void {
  permitChange(model, branch);
  permitCommit(model, oid);
  if (!force && !model.git.contains(oid, branch.oid)) throw new Refusal(422, 'Update is not a fast forward');
  model.did(model.bot, undefined, `pushed to ${branch.name}`);
  moveBranch(model, branch, oid, model.bot);
}

export function deleteRef(model: Model, branch: Branch): void {
  permitChange(model, branch);
  deleteBranch(model, branch, model.bot);
}
