import { Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import { checkLength } from './comments.ts';
import { holdRunsForApproval } from './held-runs.ts';
import type { Model } from './model.ts';
import { disarm, leaveQueue, withdrawAfterChange } from './pulls/withdraw.ts';
import { type Issue, type Item, isOpen, type Pull } from './records.ts';
import type { Branch } from './repository.ts';
import { emitItem } from './webhooks.ts';

// The life of an issue or a pull request, under the rules that GitHub holds people and bots to alike.

const LONGEST_TITLE = 256;

export interface Wording {
  title: string;
  body: string;
}

export function exists(branch: Branch): boolean {
  return !branch.repository.deleted && branch.repository.branches.get(branch.name) === branch;
}

function checkWording({ title, body }: Wording): void {
  if (title.trim() === '') throw new Refusal(422, "Title can't be blank");
  if ([...title].length > LONGEST_TITLE) {
    throw new Refusal(422, `Title is too long (maximum is ${LONGEST_TITLE} characters)`);
  }
  checkLength(body);
}

function conversation(model: Model, author: Account, wording: Wording): Omit<Issue, 'kind'> {
  checkWording(wording);
  const { now } = model;
  const empty = { edits: [], labels: new Set<never>(), comments: [], posted: 0, timeline: [], locked: false };
  return {
    ...wording,
    ...empty,
    number: model.items.length + 1,
    author,
    state: 'open',
    createdAt: now,
    updatedAt: now,
  };
}

function publish(model: Model, item: Item): void {
  model.items.push(item);
  model.did(item.author, item, `opened "${item.title}"`, item.body);
  emitItem(model, item, item.author, { action: 'opened' });
}

export function openIssue(model: Model, author: Account, wording: Wording): Issue {
  const issue: Issue = { kind: 'issue', ...conversation(model, author, wording) };
  model.permitOn(author, issue);
  publish(model, issue);
  return issue;
}

function checkBranches(model: Model, base: Branch, head: Branch): void {
  const refuse = (message: string): never => {
    throw new Refusal(422, message, {}, [{ resource: 'PullRequest', code: 'custom', message }]);
  };
  if (model.pulls.some((pull) => pull.head === head && pull.base === base && isOpen(pull))) {
    refuse(`A pull request already exists for ${head.repository.owner}:${head.name}.`);
  }
  if (model.git.contains(base.oid, head.oid)) refuse(`No commits between ${base.name} and ${head.name}`);
}

export function openPull(model: Model, author: Account, setup: Wording & Pick<Pull, 'base' | 'head' | 'draft'>): Pull {
  const { title, body, base, head, draft } = setup;
  const tips = { baseOid: base.oid, headOid: head.oid };
  const own = { base, head, draft, ...tips, requests: new Set<never>(), reviews: [] };
  const pull: Pull = { kind: 'pull', ...conversation(model, author, { title, body }), ...own };
  model.permitOn(author, pull);
  checkBranches(model, base, head);
  model.pulls.push(pull);
  model.repository.hiddenRefs.set(`refs/pull/${pull.number}/head`, head.oid);
  publish(model, pull);
  holdRunsForApproval(model, pull, author);
  return pull;
}

function requireSay(model: Model, item: Item, actor: Account, needed: 'triage' | 'write', doing: string): void {
  model.permitOn(actor, item);
  if (actor !== item.author) model.people.require(actor, needed, `${doing} #${item.number}`);
}

export function reword(model: Model, item: Item, actor: Account, wording: Partial<Wording>): void {
  const { title = item.title, body = item.body } = wording;
  requireSay(model, item, actor, 'write', 'edit');
  checkWording({ title, body });
  const changes = {
    ...(title !== item.title && { title: { from: item.title } }),
    ...(body !== item.body && { body: { from: item.body } }),
  };
  if (!changes.title && !changes.body) return;
  if (changes.title) model.record(item, { type: 'RenamedTitleEvent', actor, before: item.title, after: title });
  if (changes.body) item.edits.push({ editor: actor, at: model.now, replaced: item.body });
  Object.assign(item, { title, body, updatedAt: model.now });
  model.did(actor, item, `edited "${title}"`, changes.body && body);
  emitItem(model, item, actor, { action: 'edited', changes });
}

/** Closing what is closed changes nothing. */
export function close(model: Model, item: Item, actor: Account, reason: string = 'COMPLETED'): void {
  requireSay(model, item, actor, 'triage', 'close');
  if (item.state === 'merged') throw new Refusal(422, `#${item.number} is already merged`);
  if (item.state === 'closed') return;
  if (item.kind === 'pull') {
    leaveQueue(model, item, actor, 'MANUAL');
    disarm(model, item, actor, 'Pull request was closed');
    item.baseOid = item.base.oid;
  } else {
    item.stateReason = reason;
  }
  item.state = 'closed';
  item.closedAt = model.now;
  model.record(item, { type: 'ClosedEvent', actor, reason: item.kind === 'issue' ? reason : undefined });
  model.did(actor, item, 'closed');
  emitItem(model, item, actor, { action: 'closed' });
}

export function reopen(model: Model, item: Item, actor: Account): void {
  requireSay(model, item, actor, 'triage', 'reopen');
  if (item.state === 'merged') throw new Refusal(422, `#${item.number} is already merged`);
  if (item.state !== 'closed') return;
  if (item.kind === 'pull') {
    const { head, base, headOid } = item;
    if (!exists(head) || !exists(base) || !model.git.contains(head.oid, headOid)) {
      throw new Refusal(422, `State cannot be changed. The ${head.name} branch was force-pushed or deleted.`);
    }
    checkBranches(model, base, head);
    Object.assign(item, { headOid: head.oid, baseOid: base.oid });
    model.repository.hiddenRefs.set(`refs/pull/${item.number}/head`, head.oid);
  } else {
    item.stateReason = 'REOPENED';
  }
  item.state = 'open';
  item.closedAt = undefined;
  model.record(item, { type: 'ReopenedEvent', actor });
  model.did(actor, item, 'reopened');
  emitItem(model, item, actor, { action: 'reopened' });
}

function requireOpen(pull: Pull): void {
  if (!isOpen(pull)) throw new Refusal(422, `#${pull.number} is already ${pull.state}`);
}

export function setDraft(model: Model, pull: Pull, actor: Account, draft: boolean): void {
  requireSay(model, pull, actor, 'write', 'change the stage of');
  requireOpen(pull);
  if (pull.draft === draft) return;
  leaveQueue(model, pull, actor, 'MANUAL');
  disarm(model, pull, actor, 'Pull request was converted to draft');
  pull.draft = draft;
  model.record(pull, { type: draft ? 'ConvertToDraftEvent' : 'ReadyForReviewEvent', actor });
  model.did(actor, pull, draft ? 'made it a draft' : 'marked it ready');
  emitItem(model, pull, actor, { action: draft ? 'converted_to_draft' : 'ready_for_review' });
}

export function retarget(model: Model, pull: Pull, actor: Account, base: Branch): void {
  requireSay(model, pull, actor, 'write', 'change the base of');
  if (base === pull.base) return;
  requireOpen(pull);
  checkBranches(model, base, pull.head);
  const changes = { base: { ref: { from: pull.base.name }, sha: { from: pull.baseOid } } };
  withdrawAfterChange(model, pull, actor, 'Base branch was changed');
  model.record(pull, { type: 'BaseRefChangedEvent', actor, before: pull.base.name, after: base.name });
  Object.assign(pull, { base, baseOid: base.oid });
  model.did(actor, pull, `changed the base to ${base.name}`);
  emitItem(model, pull, actor, { action: 'edited', changes });
}

export function lock(model: Model, item: Item, actor: Account): void {
  model.people.require(actor, 'write', `lock #${item.number}`);
  item.locked = true;
  model.record(item, { type: 'LockedEvent', actor });
}

/** A mention elsewhere shows in the timeline, but sends no webhook and leaves `updatedAt` alone. */
export function crossReference(model: Model, item: Item, actor: Account, source: Item): void {
  item.timeline.push({ id: model.nextId(), type: 'CrossReferencedEvent', actor, at: model.now, source });
}

/** Reads `branch` or `owner:branch`. */
export function headNamed(model: Model, written: string): Branch {
  const [name = '', owner = model.repository.owner] = written.split(':').reverse();
  const head = model.findRepository(`${owner}/${model.repository.name}`)?.branches.get(name);
  if (!head)
    throw new Refusal(422, 'Validation Failed', {}, [{ resource: 'PullRequest', field: 'head', code: 'invalid' }]);
  return head;
}
