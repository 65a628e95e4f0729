import { found, Refusal } from './errors.ts';
import { leaveQueue } from './merging.ts';
import { BOT, type Branch, type CheckState, isOpen, type Model, NO_COMMIT, type PullState } from './model.ts';
import type { CheckResult, FileChanges, OpenStep, PushStep } from './types.ts';
import { emitCheckRun, emitPull, emitStatus } from './webhooks.ts';

// What people and CI do to commits.

/** Git would pass over a deletion of nothing, and the scenario would then test something else than it says. */
function assertPresent(model: Model, commit: string, files: FileChanges, renames: Record<string, string> = {}): void {
  for (const path of Object.keys(renames)) found(model.git.object(`${commit}:${path}`), `file "${path}" to rename`);
  for (const [path, change] of Object.entries(files)) {
    if (change === null) found(model.git.object(`${commit}:${path}`), `file "${path}" to delete`);
  }
}

export function open(model: Model, step: OpenStep): number {
  const { files = {}, renames, title = 'A change', draft = false } = step;
  const author = model.login(step.by);
  const base = step.base === undefined ? model.defaultBranch : model.branch(step.base);
  const parent = step.from === undefined ? base.oid : model.branch(step.from).oid;
  assertPresent(model, parent, files, renames);
  const citation = step.picks === undefined ? '' : `\n\n(cherry picked from commit ${model.branch(step.picks).oid})`;
  const oid = model.git.commit({ parents: [parent], renames, files, message: title + citation, date: model.now });
  const number = model.pulls.length + 1;
  const upstream = model.world.repository;
  const repository = model.has(author, 'write') ? upstream : `${author}/${upstream.split('/')[1]}`;
  const head: Branch = { repository, name: `change-${number}`, oid: NO_COMMIT, pushes: [] };
  model.branches.push(head);
  model.move(head, oid, author);
  const pull: PullState = {
    number,
    title,
    author,
    state: 'open',
    draft,
    base,
    head,
    createdAt: model.now,
    updatedAt: model.now,
    labels: new Set(),
    users: new Set(),
    teams: new Set(),
    comments: [],
    reviews: [],
    timeline: [],
  };
  model.pulls.push(pull);
  emitPull(model, pull, author, { action: 'opened' });
  return number;
}

/** A forced push replaces the branch's commits with one that holds their changes and the new ones. */
export function push(model: Model, pull: PullState, { by, files, force, dated }: PushStep): void {
  const pusher = model.login(by);
  if (!isOpen(pull)) throw new Refusal(422, `#${pull.number} is already ${pull.state}`);
  if (pusher !== pull.author) model.require(pusher, 'write', `push to a branch of ${pull.author}`);
  const before = pull.head.oid;
  assertPresent(model, before, files);
  const start = force
    ? { parents: [model.git.mergeBase(pull.base.oid, before)], tree: model.git.treeOf(before) }
    : { parents: [before] };
  const after = model.git.commit({ ...start, files, message: pull.title, date: dated ?? model.now });
  model.move(pull.head, after, pusher, force);
  pull.updatedAt = model.now;
  leaveQueue(model, pull, pusher);
  emitPull(model, pull, pusher, { action: 'synchronize', before, after });
}

export function commit(model: Model, name: string, files: FileChanges): void {
  const branch = model.branch(name);
  if (model.pulls.some(({ head }) => head === branch)) {
    throw new Refusal(422, `${name} is the branch of a pull request; use a push`);
  }
  assertPresent(model, branch.oid, files);
  const oid = model.git.commit({ parents: [branch.oid], files, message: `Change ${name}`, date: model.now });
  model.move(branch, oid, BOT);
}

/** Checks belong to the commit, so they leave the pull request's `updatedAt` alone. */
export function report(model: Model, pull: PullState, name: string, result: CheckResult, workflow?: string): void {
  const { oid } = pull.head;
  const checks = model.checks.get(oid) ?? [];
  // A status replaces its predecessor, while a finished check run stays beside its re-run.
  const replaced = checks.find(
    (old) => old.name === name && old.workflow === workflow && (workflow === undefined || old.result === 'pending'),
  );
  const id = replaced && workflow !== undefined ? replaced.id : model.nextId();
  const check: CheckState = { id, name, result, at: model.now, workflow };
  const current = [...checks.filter((old) => old !== replaced), check];
  model.checks.set(oid, current);
  const suite = current.filter((other) => other.workflow === workflow);
  if (workflow === undefined) emitStatus(model, oid, check);
  else emitCheckRun(model, pull, check, suite);
}
