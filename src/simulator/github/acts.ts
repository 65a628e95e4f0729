import { z } from 'zod';
import * as changes from './changes.ts';
import { described } from './descriptions.ts';
import { BOT, found, type Model, type PullState, Refusal } from './model.ts';
import { commentShape, issueShape, pullShape, userShape } from './shapes.ts';

// What people do. Each act concerns the latest pull request and queues the webhook that GitHub would send.

const by = z.string();
const files = z.record(z.string(), z.union([z.string(), z.null(), z.strictObject({ symlink: z.string() })]));
const results = z.record(z.string(), z.enum(['success', 'failure', 'pending']));
const VERDICTS = { approve: 'APPROVED', 'request-changes': 'CHANGES_REQUESTED', comment: 'COMMENTED' } as const;

export const actShapes = {
  open: z.strictObject({
    by,
    files: files.default({}),
    renames: z.record(z.string(), z.string()).optional(),
    base: z.string().optional(),
    from: z.string().optional(),
    picks: z.string().optional(),
    title: z.string().default('A change'),
    draft: z.boolean().default(false),
  }),
  push: z.strictObject({ by, files, force: z.boolean().optional(), dated: z.coerce.date().optional() }),
  commit: z.strictObject({ branch: z.string(), files }),
  checks: results,
  checkRuns: z.strictObject({ workflow: z.string(), results }),
  comment: z.strictObject({ by, body: z.string() }),
  edit: z.strictObject({ by, body: z.string() }),
  review: z.strictObject({
    by,
    state: z.enum(['approve', 'request-changes', 'comment']),
    body: z.string().default(''),
  }),
  label: z.strictObject({ by, name: z.string() }),
  unlabel: z.strictObject({ by, name: z.string() }),
  unrequest: z.strictObject({ by, user: z.string() }),
  retarget: z.strictObject({ by, base: z.string() }),
};

export type Acts = { [Name in keyof typeof actShapes]: z.output<(typeof actShapes)[Name]> };

function emit(model: Model, name: string, action: string | undefined, sender: string, payload: object): void {
  const key = [name.replace('_target', '').replaceAll('_', '-'), ...(action ? [action.replaceAll('_', '-')] : [])];
  const common = { action, sender: userShape(model, sender), repository: { full_name: model.world.repository } };
  model.events.push({ name, payload: described(key.join('-'), { ...common, ...payload }) });
}

function emitPull(model: Model, action: string, sender: string, extra: object = {}): void {
  const pull = model.latestPull;
  emit(model, 'pull_request_target', action, sender, {
    number: pull.number,
    pull_request: pullShape(model, pull),
    ...extra,
  });
}

function emitComment(model: Model, action: string, sender: string, comment: object): void {
  const issue = { ...issueShape(model, model.latestPull), pull_request: {} };
  emit(model, 'issue_comment', action, sender, { issue, comment });
}

function moveHead(model: Model, pull: PullState, oid: string, force: boolean): void {
  pull.pushes.unshift({ before: pull.head.oid, after: oid, at: model.now, force });
  pull.head.oid = oid;
  pull.updatedAt = model.now;
}

function open(model: Model, step: Acts['open']): void {
  const author = model.login(step.by);
  const base = step.base ?? ([...model.branches.keys()][0] as string);
  model.tip(base);
  const parent = model.tip(step.from ?? base);
  const moved = Object.entries(step.renames ?? {}).flatMap(([from, to]) => [
    [from, null],
    [to, found(model.git.text(`${parent}:${from}`), `file "${from}" to rename`)],
  ]);
  const message = step.picks ? `${step.title}\n\n(cherry picked from commit ${model.tip(step.picks)})` : step.title;
  const oid = model.git.commit({
    parent,
    files: { ...Object.fromEntries(moved), ...step.files },
    message,
    date: model.now,
  });
  const { repository } = model.world;
  const number = model.pulls.length + 1;
  const headRepository = model.canWrite(author) ? repository : repository.replace(/^[^/]*/, author);
  const pull: PullState = {
    number,
    title: step.title,
    author,
    state: 'open',
    draft: step.draft,
    base,
    head: { repository: headRepository, branch: `change-${number}`, oid: '0'.repeat(40) },
    pushes: [],
    updatedAt: model.now,
    labels: new Set(),
    users: new Set(),
    teams: new Set(),
    comments: [],
    reviews: [],
    timeline: [],
  };
  moveHead(model, pull, oid, false);
  model.pulls.push(pull);
  emitPull(model, 'opened', author);
}

function push(model: Model, step: Acts['push']): void {
  const pull = model.latestPull;
  const pusher = model.login(step.by);
  if (pusher !== pull.author && !model.canWrite(pusher))
    throw new Refusal(403, `${pusher} may not push to that branch`);
  const before = pull.head.oid;
  const date = step.dated?.toISOString() ?? model.now;
  let after = model.git.commit({ parent: before, files: step.files, message: pull.title, date });
  if (step.force) {
    after = model.git.commitTree(
      `${after}^{tree}`,
      [model.git.mergeBase(model.baseOf(pull), before)],
      pull.title,
      date,
    );
  }
  moveHead(model, pull, after, step.force ?? false);
  if (pull.state === 'queued') changes.leaveQueue(model, pull, pusher);
  emitPull(model, 'synchronize', pusher, { before, after });
}

function report(model: Model, reported: Acts['checks'], workflow?: string): void {
  const { oid } = model.latestPull.head;
  for (const [name, result] of Object.entries(reported)) {
    // A status replaces its predecessor, while each check run stays on the commit until it is itself finished.
    const replaced = model.checks.findIndex(
      (old) =>
        old.oid === oid && old.name === name && old.workflow === workflow && (!workflow || old.result === 'pending'),
    );
    if (replaced >= 0) model.checks.splice(replaced, 1);
    model.checks.push({ id: model.nextId(), oid, name, result, at: model.now, workflow });
    if (!workflow) emit(model, 'status', undefined, BOT, { sha: oid, context: name, state: result });
    else if (result !== 'pending') {
      emit(model, 'workflow_run', 'completed', BOT, {
        workflow_run: { name: workflow, head_sha: oid, status: 'completed', conclusion: result },
      });
    }
  }
}

export const acts: { [Name in keyof Acts]: (model: Model, step: Acts[Name]) => void } = {
  open,
  push,
  commit(model, { branch, files }): void {
    const parent = model.tip(branch);
    model.branches.set(branch, model.git.commit({ parent, files, message: `Change ${branch}`, date: model.now }));
  },
  checks: report,
  checkRuns: (model, step) => report(model, step.results, step.workflow),
  comment(model, step): void {
    const post = changes.newPost(model, model.latestPull, model.login(step.by), step.body);
    model.latestPull.comments.push(post);
    emitComment(model, 'created', post.author, commentShape(model, post));
  },
  edit(model, step): void {
    const pull = model.latestPull;
    const post = found(
      pull.comments.findLast(({ author }) => author !== BOT),
      'comment to edit',
    );
    changes.editPost(model, pull, post, model.login(step.by), step.body);
    emitComment(model, 'edited', model.login(step.by), commentShape(model, post));
  },
  review(model, step): void {
    const pull = model.latestPull;
    const reviewer = model.login(step.by);
    if (reviewer === pull.author && step.state !== 'comment')
      throw new Refusal(422, 'Authors cannot judge their own change');
    const state = VERDICTS[step.state];
    pull.reviews.push({ ...changes.newPost(model, pull, reviewer, step.body), state, oid: pull.head.oid });
    pull.users.delete(reviewer);
    const review = {
      state: state.toLowerCase(),
      body: step.body,
      commit_id: pull.head.oid,
      user: userShape(model, reviewer),
    };
    emit(model, 'pull_request_review', 'submitted', reviewer, { review, pull_request: pullShape(model, pull) });
  },
  label(model, step): void {
    changes.addLabels(model, model.latestPull, model.login(step.by), [step.name]);
    emitPull(model, 'labeled', model.login(step.by), { label: { name: step.name } });
  },
  unlabel(model, step): void {
    changes.removeLabel(model, model.latestPull, model.login(step.by), step.name);
    emitPull(model, 'unlabeled', model.login(step.by), { label: { name: step.name } });
  },
  unrequest(model, step): void {
    changes.removeRequest(model, model.latestPull, model.login(step.by), step.user);
    emitPull(model, 'review_request_removed', model.login(step.by), { requested_reviewer: { login: step.user } });
  },
  retarget(model, step): void {
    const pull = model.latestPull;
    model.tip(step.base);
    Object.assign(pull, { base: step.base, updatedAt: model.now });
    pull.timeline.push({ type: 'BaseRefChangedEvent', actor: model.login(step.by), at: model.now });
    emitPull(model, 'edited', model.login(step.by));
  },
};

/** The merge queue lands what it holds, and ejects what has failed or conflicts. */
export function runQueue(model: Model): void {
  for (const pull of model.pulls.filter(({ state }) => state === 'queued')) {
    const latest = new Map(
      model.checks.filter(({ oid }) => oid === pull.head.oid).map((check) => [check.name, check.result]),
    );
    if ([...latest.values()].includes('failure')) changes.leaveQueue(model, pull, BOT);
    else if (![...latest.values()].includes('pending')) changes.merge(model, pull, 'MERGE');
  }
}
