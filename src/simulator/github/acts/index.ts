import { found, Refusal, RefusedAct } from '../errors.ts';
import type { Account } from '../state/account.ts';
import { addTag } from '../state/build-world.ts';
import { addComment } from '../state/comments.ts';
import * as items from '../state/items.ts';
import { addLabels } from '../state/labels.ts';
import { answerInvitation } from '../state/memberships.ts';
import type { Model } from '../state/model.ts';
import { hasQueue } from '../state/pulls/mergeability.ts';
import * as merging from '../state/pulls/merging.ts';
import { finishBackgroundMerges, stack } from '../state/pulls/stacks.ts';
import type { Item, Pull } from '../state/records.ts';
import type { CheckResult, MergeMethod, Settled, TagSetup } from '../types.ts';
import * as accounts from './accounts.ts';
import * as ci from './ci.ts';
import * as code from './code.ts';
import * as talk from './talk.ts';

type By<Step = unknown> = Step & { by: string };
type Method = { method?: Lowercase<MergeMethod> };

/**
 * What people and CI do. Each is synchronous, leaves the clock alone, and throws `RefusedAct` where GitHub would
 * refuse. `item` is the number of a pull request or an issue.
 */
export interface Acts {
  /** Returns its number; likewise `issue`. */
  open(step: code.OpenStep): number;
  issue(step: talk.IssueStep): number;
  /** Returns the new commit; likewise `push`. */
  commit(step: code.DirectStep): string;
  push(pull: number, step: code.PushStep): string;
  deleteHead(pull: number, step: By<{ fork?: boolean }>): void;
  release(step: TagSetup & { repository: string }): void;

  checks(pull: number, step: Record<string, CheckResult>): void;
  status(pull: number, step: ci.StatusStep): void;
  checkRun(pull: number, step: ci.CheckRunStep): void;
  /** Returns its id; likewise `comment` and `review`. */
  workflowRun(pull: number, step: ci.WorkflowRunStep): number;

  comment(item: number, step: By<{ body: string }>): number;
  edit(item: number, step: By<talk.WhichPost & { body: string }>): void;
  deleteComment(item: number, step: By<Omit<talk.WhichPost, 'review'>>): void;
  review(pull: number, step: By<talk.ReviewStep>): number;
  /** Starts a conversation on a line, or resolves them all. */
  thread(pull: number, step: By<{ resolved?: boolean }>): void;
  dismiss(pull: number, step: By<{ id?: number; of?: string; message?: string }>): void;
  label(item: number, step: By<{ name: string }>): void;
  unlabel(item: number, step: By<{ name: string }>): void;
  request(pull: number, step: By<{ user: string }>): void;
  unrequest(pull: number, step: By<{ user: string }>): void;
  crossReference(item: number, step: By<{ from?: number }>): void;

  reword(item: number, step: By<Partial<items.Wording>>): void;
  retarget(pull: number, step: By<{ base: string }>): void;
  /** Puts it on top of the pull request whose branch is its base. */
  stack(pull: number, step: By): void;
  ready(pull: number, step: By): void;
  draft(pull: number, step: By): void;
  /** Not `close`, which stops the server. */
  closeItem(item: number, step: By): void;
  reopen(item: number, step: By): void;
  lock(item: number, step: By): void;

  /** Presses the button: into the queue where there is one. */
  merge(pull: number, step: By<Method>): void;
  /** Without `by`, the queue ejects it for failed checks. */
  dequeue(pull: number, step: { by?: string }): void;
  autoMerge(pull: number, step: By<Method & { enabled?: boolean }>): void;
  /**
   * Auto-merge fires, and the queue lands what is green and ejects what fails. An entry on whose merge group CI has
   * reported nothing first waits `queueTakes` milliseconds.
   */
  settle(queueTakes?: number): Settled[];

  signUp(step: { user: string; id: number }): void;
  rename(step: { user: string; to: string }): void;
  deleteAccount(step: { user: string }): void;
  /** `key` is an armoured public key. */
  addGpgKey(step: { user: string; key: string }): void;
  join(step: { user: string; team: string; role?: 'member' | 'maintainer' }): void;
  leave(step: { user: string; team: string }): void;
  invitation(step: { user: string; accepts: boolean }): void;
}

/** People get no HTTP status, only the cause. */
export function attempt<Result>(act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw error instanceof Refusal ? new RefusedAct(error.message) : error;
  }
}

function requestOf(by: Account, { method = 'merge' }: Method): merging.MergeRequest {
  return { by, method: method.toUpperCase() as MergeMethod };
}

function merge(model: Model, pull: Pull, by: Account, step: Method): void {
  (hasQueue(model, pull.base) ? merging.enqueue : merging.merge)(model, pull, requestOf(by, step));
}

function autoMerge(model: Model, pull: Pull, by: Account, step: Method & { enabled?: boolean }): void {
  if (step.enabled === false) merging.disableAutoMerge(model, pull, by);
  else merging.enableAutoMerge(model, pull, requestOf(by, step));
}

function dequeue(model: Model, pull: Pull, { by }: { by?: string }): void {
  if (by === undefined) merging.dequeue(model, pull, model.people.mergeQueue, 'CI_FAILURE');
  else merging.dequeue(model, pull, model.people.named(by));
}

function checks(model: Model, pull: Pull, results: Record<string, CheckResult>): void {
  for (const [name, result] of Object.entries(results)) ci.status(model, pull, { name, result });
}

function thread(model: Model, pull: Pull, by: Account, { resolved }: { resolved?: boolean }): void {
  const { threads = [] } = pull;
  if (resolved && by !== pull.author) model.people.require(by, 'write', 'resolve a conversation');
  pull.threads = resolved ? threads.map(() => ({ isResolved: true })) : [...threads, { isResolved: false }];
}

export function actsOn(model: Model): Acts {
  const { people } = model;
  type Act<Subject, Step, Result> = (model: Model, subject: Subject, by: Account, step: Step) => Result;
  function anywhere<Step, Result>(act: (model: Model, step: Step) => Result): (step: Step) => Result {
    return (step) => attempt(() => act(model, step));
  }
  function onCode<Step, Result>(
    act: (model: Model, pull: Pull, step: Step) => Result,
  ): (pull: number, step: Step) => Result {
    return (number, step) => attempt(() => act(model, model.pull(number), step));
  }
  function onPull<Step, Result>(act: Act<Pull, Step, Result>): (pull: number, step: By<Step>) => Result {
    return (number, step) => attempt(() => act(model, model.pull(number), people.named(step.by), step));
  }
  function onItem<Step, Result>(act: Act<Item, Step, Result>): (item: number, step: By<Step>) => Result {
    return (number, step) => attempt(() => act(model, model.item(number), people.named(step.by), step));
  }
  return {
    open: anywhere(code.open),
    issue: anywhere(talk.issue),
    commit: anywhere(code.commit),
    push: onCode(code.push),
    deleteHead: onCode(code.deleteHead),
    release: anywhere((_, step) =>
      addTag(model, found(model.findRepository(step.repository), `repository ${step.repository}`), step),
    ),
    checks: onCode(checks),
    status: onCode(ci.status),
    checkRun: onCode(ci.checkRun),
    workflowRun: (pull, step) => attempt(() => ci.workflowRun(model, pull, step)),
    comment: onItem((_, item, by, { body }: { body: string }) => addComment(model, item, by, body).id),
    edit: onItem(talk.edit),
    deleteComment: onItem(talk.removeComment),
    review: onPull(talk.review),
    thread: onPull(thread),
    dismiss: onPull(talk.dismiss),
    label: onItem((_, item, by, { name }: { name: string }) => addLabels(model, item, by, [name])),
    unlabel: onItem(talk.unlabel),
    request: onPull(talk.request),
    unrequest: onPull(talk.unrequest),
    crossReference: onItem(talk.mention),
    reword: onItem(items.reword),
    retarget: onPull((_, pull, by, { base }: { base: string }) =>
      items.retarget(model, pull, by, model.repository.branch(base)),
    ),
    stack: onPull(stack),
    ready: onPull((_, pull, by) => items.setDraft(model, pull, by, false)),
    draft: onPull((_, pull, by) => items.setDraft(model, pull, by, true)),
    closeItem: onItem((_, item, by) => items.close(model, item, by)),
    reopen: onItem(items.reopen),
    lock: onItem(items.lock),
    merge: onPull(merge),
    dequeue: onCode(dequeue),
    autoMerge: onPull(autoMerge),
    settle(queueTakes?: number): Settled[] {
      finishBackgroundMerges(model);
      return merging.settle(model, queueTakes);
    },
    signUp: anywhere((_, { user, id }) => void people.add(user, id)),
    rename: anywhere(accounts.rename),
    deleteAccount: anywhere(accounts.deleteAccount),
    addGpgKey: anywhere(accounts.addGpgKey),
    join: anywhere(accounts.join),
    leave: anywhere(accounts.leave),
    invitation: anywhere((_, { user, accepts }) => answerInvitation(model, people.named(user), accepts)),
  };
}
