import { Refusal } from '../errors.ts';
import {
  close,
  headNamed,
  openIssue,
  openPull,
  reopen,
  retarget,
  reword,
  setDraft,
  type Wording,
} from '../state/items.ts';
import { addLabels, createLabel, removeLabel, updateLabel } from '../state/labels.ts';
import type { Model } from '../state/model.ts';
import type { Item, Label, Pull } from '../state/records.ts';
import { itemObject } from './items.ts';
import { type Mutation, mutation } from './mutation.ts';
import { nodeOf } from './nodes.ts';
import { labelObject } from './posts.ts';

interface Creation {
  repositoryId: string;
  title: string;
  body?: string;
}

type Update = Partial<Wording> & { state?: string };
type NewPull = Creation & { baseRefName: string; headRefName: string; draft?: boolean; maintainerCanModify?: boolean };
type Looks = Partial<Pick<Label, 'color' | 'description'>>;

export function requireOwn(model: Model, repositoryId: string): void {
  if (nodeOf(model, repositoryId, 'Repository') !== model.repository) {
    throw new Refusal(403, 'Resource not accessible by integration');
  }
}

/** A mutation that takes a pull request and answers with it. */
export function onPull<Input>(
  accepts: (keyof Input & string)[],
  change: (model: Model, pull: Pull, input: Input) => void,
): Mutation {
  return mutation<Input & { pullRequestId: string }>(['pullRequestId', ...accepts], (model, input) => {
    const pull = nodeOf(model, input.pullRequestId, 'PullRequest');
    change(model, pull, input);
    return { pullRequest: () => itemObject(model, pull) };
  });
}

function relabel(change: (model: Model, item: Item, names: string[]) => void): Mutation {
  return mutation<{ labelableId: string; labelIds: string[] }>(['labelableId', 'labelIds'], (model, input) => {
    const item = nodeOf(model, input.labelableId, 'Issue', 'PullRequest');
    const names = input.labelIds.map((id) => nodeOf(model, id, 'Label').name);
    change(model, item, names);
    return { labelable: () => itemObject(model, item) };
  });
}

function update(model: Model, item: Item, { title, body, state }: Update): void {
  reword(model, item, model.bot, { title, body });
  if (state === 'CLOSED') close(model, item, model.bot);
  if (state === 'OPEN') reopen(model, item, model.bot);
}

function createPull(model: Model, input: NewPull): object {
  const { title, body = '', draft = false } = input;
  requireOwn(model, input.repositoryId);
  const ends = { base: model.repository.branch(input.baseRefName), head: headNamed(model, input.headRefName) };
  return { pullRequest: itemObject(model, openPull(model, model.bot, { title, body, draft, ...ends })) };
}

export const ITEM_MUTATIONS: Record<string, Mutation> = {
  addLabelsToLabelable: relabel((model, item, names) => addLabels(model, item, model.bot, names)),
  removeLabelsFromLabelable: relabel((model, item, names) => {
    for (const name of names) removeLabel(model, item, model.bot, name);
  }),
  createLabel: mutation<{ repositoryId: string; name: string; color: string; description?: string }>(
    ['repositoryId', 'name', 'color', 'description'],
    (model, { repositoryId, name, color, description = null }) => {
      requireOwn(model, repositoryId);
      return { label: labelObject(createLabel(model, { name, color, description })) };
    },
  ),
  updateLabel: mutation<{ id: string } & Looks>(['id', 'color', 'description'], (model, { id, ...looks }) => {
    const label = nodeOf(model, id, 'Label');
    updateLabel(model, label, looks);
    return { label: labelObject(label) };
  }),
  createIssue: mutation<Creation & { labelIds?: string[] }>(
    ['repositoryId', 'title', 'body', 'labelIds'],
    (model, { repositoryId, title, body = '', labelIds = [] }) => {
      requireOwn(model, repositoryId);
      const names = labelIds.map((id) => nodeOf(model, id, 'Label').name);
      const issue = openIssue(model, model.bot, { title, body });
      addLabels(model, issue, model.bot, names);
      return { issue: itemObject(model, issue) };
    },
  ),
  updateIssue: mutation<{ id: string } & Update>(['id', 'title', 'body', 'state'], (model, input) => {
    const issue = nodeOf(model, input.id, 'Issue');
    update(model, issue, input);
    return { issue: itemObject(model, issue) };
  }),
  closeIssue: mutation<{ issueId: string; stateReason?: string }>(['issueId', 'stateReason'], (model, input) => {
    const issue = nodeOf(model, input.issueId, 'Issue');
    close(model, issue, model.bot, input.stateReason);
    return { issue: itemObject(model, issue) };
  }),
  reopenIssue: mutation<{ issueId: string }>(['issueId'], (model, { issueId }) => {
    const issue = nodeOf(model, issueId, 'Issue');
    reopen(model, issue, model.bot);
    return { issue: itemObject(model, issue) };
  }),
  createPullRequest: mutation<NewPull>(
    ['repositoryId', 'title', 'body', 'baseRefName', 'headRefName', 'draft', 'maintainerCanModify'],
    createPull,
  ),
  updatePullRequest: onPull<Update & { baseRefName?: string }>(
    ['title', 'body', 'state', 'baseRefName'],
    (model, pull, input) => {
      if (input.baseRefName) retarget(model, pull, model.bot, model.repository.branch(input.baseRefName));
      update(model, pull, input);
    },
  ),
  closePullRequest: onPull([], (model, pull) => close(model, pull, model.bot)),
  reopenPullRequest: onPull([], (model, pull) => reopen(model, pull, model.bot)),
  convertPullRequestToDraft: onPull([], (model, pull) => setDraft(model, pull, model.bot, true)),
  markPullRequestReadyForReview: onPull([], (model, pull) => setDraft(model, pull, model.bot, false)),
};
