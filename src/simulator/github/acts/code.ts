import { found, Refusal } from '../errors.ts';
import type { Account } from '../state/account.ts';
import { createBranch, deleteBranch, moveBranch } from '../state/branches.ts';
import { exists, openPull } from '../state/items.ts';
import type { Model } from '../state/model.ts';
import type { Pull } from '../state/records.ts';
import type { Repository } from '../state/repository.ts';
import type { FileChanges } from '../types.ts';

// What people do to commits and branches.

export interface CommitStep {
  /** None makes an empty commit. */
  files?: FileChanges;
  renames?: Record<string, string>;
  message?: string;
  /** The date that the commit claims. */
  dated?: string;
  /** Who the commit claims to be from, if not whoever pushes it. */
  author?: string;
  /** A branch or commit that the message cites, as `git cherry-pick -x` does. */
  picks?: string;
  /** Makes an armoured signature over the commit's text. */
  sign?: (payload: string) => string;
  /** GitHub knows the key that signed it. */
  verified?: boolean;
}

/** One commit, or with `commits` several; then the step's own is made only if it changes files, and comes first. */
interface Commits extends CommitStep {
  commits?: CommitStep[];
}

export interface OpenStep extends Commits {
  by: string;
  base?: string;
  from?: string;
  title?: string;
  body?: string;
  draft?: boolean;
  /** The name of its branch. One that exists is used as it stands. */
  head?: string;
  /** Whether the branch is in a fork; by default, if the author cannot write. */
  fork?: boolean;
}

export interface PushStep extends Commits {
  by: string;
  force?: boolean;
  /** Makes this earlier commit the head again, in place of a new one. */
  to?: string;
  /** Merges this branch in first, as the "Update branch" button does. */
  merges?: string;
  /** The fork's owner has let this person push to it. */
  invited?: boolean;
}

export interface DirectStep extends CommitStep {
  branch: string;
  by?: string;
  /** Another repository of the world. */
  repository?: string;
  /** Creates the branch from this one. */
  from?: string;
  /** Merges this branch in first. */
  merges?: string;
}

function commitNamed(repository: Repository, revision: string): string {
  return found(repository.findCommit(revision), `branch "${revision}"`);
}

function changesFiles({ files = {}, renames = {} }: CommitStep): boolean {
  return Object.keys({ ...files, ...renames }).length > 0;
}

interface Start {
  parents: string[];
  tree?: string;
}

function addCommits(
  model: Model,
  repository: Repository,
  by: Account,
  start: Start,
  step: Commits,
  subject: string,
): string {
  const { commits = [] } = step;
  let from = start;
  for (const each of commits.length === 0 || changesFiles(step) ? [step, ...commits] : commits) {
    const { files, renames, message = subject, dated, picks, sign } = each;
    const citation =
      picks === undefined ? '' : `\n\n(cherry picked from commit ${commitNamed(model.repository, picks)})`;
    const author = model.identity(each.author === undefined ? by : model.people.named(each.author), dated);
    const people = { author, committer: model.identity(by, dated) };
    const oid = repository.git.commit({ ...from, files, renames, message: message + citation, ...people, sign });
    if (sign && each.verified) model.verified.add(oid);
    from = { parents: [oid] };
  }
  return from.parents[0] ?? '';
}

function mergeOf({ git }: Repository, ours: string, theirs: string): Start {
  const tree = git.mergedTree(ours, theirs);
  if (tree === undefined) throw new Refusal(409, 'The branches conflict');
  return { parents: [ours, theirs], tree };
}

function forkOf(model: Model, { login }: Account): Repository {
  const name = `${login}/${model.repository.name}`;
  return model.findRepository(name) ?? model.addRepository(name, model.git, model.repository);
}

export function open(model: Model, step: OpenStep): number {
  const { repository: upstream, people } = model;
  const { title = 'misc: a change', body = '', draft = false, head: name = `change-${model.items.length + 1}` } = step;
  const author = people.named(step.by);
  const base = step.base === undefined ? upstream.defaultBranch : upstream.branch(step.base);
  const parent = step.from === undefined ? base.oid : commitNamed(upstream, step.from);
  const isFork = step.fork ?? !people.has(author, 'write');
  const repository = isFork ? forkOf(model, author) : upstream;
  let head = repository.branches.get(name);
  if (head && (changesFiles(step) || step.commits)) {
    throw new Refusal(422, `The branch ${name} exists, so a pull request from it takes no files`);
  }
  if (!head) {
    if (!isFork) people.require(author, 'write', `push to ${upstream.fullName}`);
    const oid = addCommits(model, repository, author, { parents: [parent] }, step, title);
    head = createBranch(model, repository, name, oid, author);
  }
  return openPull(model, author, { title, body, draft, base, head }).number;
}

/** A forced push replaces the branch's commits with one that holds their changes and the new ones. */
function newHead(model: Model, pull: Pull, by: Account, step: PushStep): string {
  const { git, repository } = model;
  const before = pull.head.oid;
  if (step.to !== undefined) return commitNamed(repository, step.to);
  let start: Start = { parents: [before] };
  if (step.merges !== undefined) start = mergeOf(repository, before, commitNamed(repository, step.merges));
  if (step.force) {
    const onto =
      step.merges === undefined ? git.mergeBase(pull.base.oid, before) : commitNamed(repository, step.merges);
    start = { parents: [onto], tree: start.tree ?? git.read(before).tree };
  }
  return addCommits(model, repository, by, start, step, pull.title);
}

/** A push to the branch of a closed pull request shows there only once it is reopened. */
export function push(model: Model, pull: Pull, step: PushStep): string {
  const by = model.people.named(step.by);
  if (pull.merged || !exists(pull.head)) throw new Refusal(422, `#${pull.number} is already ${pull.state}`);
  const isFork = pull.head.repository !== model.repository;
  if (!(isFork && (by === pull.author || step.invited))) {
    model.people.require(by, 'write', `push to a branch of ${pull.author.login}`);
  }
  moveBranch(model, pull.head, newHead(model, pull, by, step), by);
  return pull.head.oid;
}

export function commit(model: Model, step: DirectStep): string {
  const repository = found(
    model.findRepository(step.repository ?? model.repository.fullName),
    `repository ${step.repository}`,
  );
  const by = step.by === undefined ? model.people.ci : model.people.named(step.by);
  if (repository === model.repository) model.people.require(by, 'write', `push to ${step.branch}`);
  const branch =
    step.from === undefined
      ? repository.branch(step.branch)
      : createBranch(model, repository, step.branch, commitNamed(repository, step.from), by);
  const start =
    step.merges === undefined
      ? { parents: [branch.oid] }
      : mergeOf(repository, branch.oid, commitNamed(repository, step.merges));
  moveBranch(model, branch, addCommits(model, repository, by, start, step, `Change ${branch.name}`), by);
  return branch.oid;
}

/** Deletes the pull request's branch, or its whole fork, which closes it. */
export function deleteHead(model: Model, pull: Pull, step: { by: string; fork?: boolean }): void {
  const by = model.people.named(step.by);
  const { head } = pull;
  if (by !== pull.author) model.people.require(by, 'write', `delete a branch of ${pull.author.login}`);
  if (step.fork && !head.repository.parent) throw new Refusal(422, `#${pull.number} does not come from a fork`);
  found(exists(head) || undefined, `branch "${head.name}"`);
  for (const branch of step.fork ? [...head.repository.branches.values()] : [head]) deleteBranch(model, branch, by);
  head.repository.deleted = step.fork ?? false;
}
