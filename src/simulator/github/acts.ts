import { addComment, addLabels, addReview, editComment, removeLabel, removeRequest } from './changes.ts';
import { commit, open, push, report } from './code-acts.ts';
import { found, Refusal, RefusedAct } from './errors.ts';
import { settleQueue } from './merging.ts';
import { BOT, type Model, type PullState } from './model.ts';
import { commentShape, postNodeId, pullShape, userShape } from './shapes.ts';
import type { Acts, CheckResult, ReviewStep } from './types.ts';
import { emit, emitComment, emitPull } from './webhooks.ts';

const VERDICTS = { approve: 'APPROVED', 'request-changes': 'CHANGES_REQUESTED', comment: 'COMMENTED' } as const;

type PersonAct<Step> = (model: Model, pull: PullState, person: string, step: Step) => void;

function comment(model: Model, pull: PullState, person: string, { body }: { body: string }): void {
  const post = addComment(model, pull, person, body);
  emitComment(model, pull, person, { action: 'created', comment: commentShape(model, post) });
}

function edit(model: Model, pull: PullState, person: string, { body }: { body: string }): void {
  const latest = pull.comments.findLast(({ author }) => author !== BOT);
  const post = found(latest, `comment by a person on #${pull.number} to edit`);
  const changes = { body: { from: post.body } };
  editComment(model, pull, post, person, body);
  emitComment(model, pull, person, { action: 'edited', changes, comment: commentShape(model, post) });
}

function review(model: Model, pull: PullState, person: string, { state, body = '' }: ReviewStep): void {
  const post = addReview(model, pull, person, VERDICTS[state], body);
  emit(model, 'pull_request_review', person, {
    action: 'submitted',
    pull_request: pullShape(model, pull),
    review: {
      id: post.id,
      node_id: postNodeId(post),
      state: VERDICTS[state].toLowerCase(),
      body,
      commit_id: pull.head.oid,
      submitted_at: post.at,
      user: userShape(model, person),
    },
  });
}

function label(model: Model, pull: PullState, person: string, step: { name: string }): void {
  for (const name of addLabels(model, pull, person, [step.name])) {
    emitPull(model, pull, person, { action: 'labeled', label: { name } });
  }
}

function unlabel(model: Model, pull: PullState, person: string, { name }: { name: string }): void {
  removeLabel(model, pull, person, name);
  emitPull(model, pull, person, { action: 'unlabeled', label: { name } });
}

function unrequest(model: Model, pull: PullState, person: string, { user }: { user: string }): void {
  const reviewer = pull.teams.has(user) ? { team: user } : { user: model.findLogin(user) ?? user };
  if (!removeRequest(model, pull, person, reviewer)) {
    throw new Refusal(422, `${user} is not asked to review #${pull.number}`);
  }
  const who =
    reviewer.user === undefined
      ? { requested_team: { slug: user, name: user } }
      : { requested_reviewer: userShape(model, reviewer.user) };
  emitPull(model, pull, person, { action: 'review_request_removed', ...who });
}

function checks(model: Model, pull: PullState, results: Record<string, CheckResult>): void {
  for (const [name, result] of Object.entries(results)) report(model, pull, name, result);
}

/** People get no HTTP status, only the cause. */
export function asActError(error: unknown): unknown {
  return error instanceof Refusal ? new RefusedAct(error.message) : error;
}

function attempt<Result>(act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw asActError(error);
  }
}

export function actsOn(model: Model): Acts {
  function byPerson<Step>(act: PersonAct<Step>): (pull: number, step: Step & { by: string }) => void {
    return (pull, step) => attempt(() => act(model, model.pull(pull), model.login(step.by), step));
  }
  return {
    open: (step) => attempt(() => open(model, step)),
    commit: ({ branch, files }) => attempt(() => commit(model, branch, files)),
    push: (pull, step) => attempt(() => push(model, model.pull(pull), step)),
    checks: (pull, results) => attempt(() => checks(model, model.pull(pull), results)),
    checkRun: (pull, { name, result, workflow = 'CI' }) =>
      attempt(() => report(model, model.pull(pull), name, result, workflow)),
    comment: byPerson(comment),
    edit: byPerson(edit),
    review: byPerson(review),
    label: byPerson(label),
    unlabel: byPerson(unlabel),
    unrequest: byPerson(unrequest),
    settle: () => settleQueue(model),
  };
}
