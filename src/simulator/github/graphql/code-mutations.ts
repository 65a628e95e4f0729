import { found, notSimulated, Refusal } from '../errors.ts';
import { createRef, deleteRef, updateRef } from '../state/bot-refs.ts';
import type { Model } from '../state/model.ts';
import {
  dequeue,
  disableAutoMerge,
  enableAutoMerge,
  enqueue,
  type MergeRequest,
  merge,
} from '../state/pulls/merging.ts';
import { refuseIfStacked, stackOf } from '../state/pulls/stacks.ts';
import { NO_COMMIT } from '../state/records.ts';
import type { Branch } from '../state/repository.ts';
import type { MergeMethod } from '../types.ts';
import { commitObject } from './git-objects.ts';
import { onPull, requireOwn } from './item-mutations.ts';
import { queueEntryObject } from './items.ts';
import { type Mutation, mutation } from './mutation.ts';
import { nodeOf } from './nodes.ts';
import { refObject } from './refs.ts';

interface MergeInput {
  expectedHeadOid?: string;
  mergeMethod?: MergeMethod;
  commitHeadline?: string;
  commitBody?: string;
}

interface CommitInput {
  branch: { id?: string; repositoryNameWithOwner?: string; branchName?: string };
  expectedHeadOid: string;
  message: { headline: string; body?: string | null };
  fileChanges?: { additions?: { path: string; contents: string }[]; deletions?: { path: string }[] };
}

interface RefUpdate {
  name: string;
  afterOid: string;
  beforeOid?: string | null;
  force?: boolean | null;
}

const MERGE_FIELDS: (keyof MergeInput)[] = ['expectedHeadOid', 'mergeMethod', 'commitHeadline', 'commitBody'];

function requestOf({ bot }: Model, input: MergeInput): MergeRequest {
  const { expectedHeadOid: expectedHead, mergeMethod: method, commitHeadline: headline, commitBody: body } = input;
  return { by: bot, expectedHead, method, headline, body };
}

function refOf(model: Model, { repository, name }: Branch): object | null {
  return refObject(model, repository, `refs/heads/${name}`);
}

function decoded(contents: string): Buffer {
  const bytes = Buffer.from(contents, 'base64');
  if (bytes.toString('base64') !== contents) throw new Refusal(422, 'Invalid Base64');
  return bytes;
}

function branchOf(model: Model, { id, repositoryNameWithOwner = '', branchName = '' }: CommitInput['branch']): Branch {
  if (id) return nodeOf(model, id, 'Ref');
  const repository = found(model.findRepository(repositoryNameWithOwner), `repository ${repositoryNameWithOwner}`);
  return repository.branch(branchName.replace(/^refs\/heads\//, ''));
}

/** It can write only plain files, so an executable that it changes loses its mode. */
function commitOnBranch(model: Model, { expectedHeadOid, message, fileChanges = {}, ...input }: CommitInput): object {
  const branch = branchOf(model, input.branch);
  if (branch.oid !== expectedHeadOid) {
    throw new Refusal(409, `Expected branch to point to "${expectedHeadOid}" but it did not. Pull and try again.`);
  }
  const changes = [
    ...(fileChanges.deletions ?? []).map(({ path }) => [path, null] as const),
    ...(fileChanges.additions ?? []).map(({ path, contents }) => [path, decoded(contents)] as const),
  ];
  const files = Object.fromEntries(changes);
  if (Object.keys(files).length < changes.length) throw new Refusal(422, 'Paths must be unique across all changes');
  const text = `${message.headline}\n\n${message.body ?? ''}`;
  const author = model.identity(model.bot);
  const oid = branch.repository.git.commit({ parents: [branch.oid], files, message: text, author });
  updateRef(model, branch, oid, false);
  return { commit: commitObject(model, model.repository, oid), ref: refOf(model, branch) };
}

/** The one way to move a branch by force only if it is still where it was seen. */
function updateRefs(model: Model, input: { repositoryId: string; refUpdates: RefUpdate[] }): object {
  requireOwn(model, input.repositoryId);
  const [update, ...others] = input.refUpdates;
  if (!update || others.length > 0) notSimulated('updateRefs for other than one ref');
  const { name, afterOid, beforeOid, force } = update;
  const branch = name.startsWith('refs/heads/') ? model.repository.branches.get(name.slice(11)) : undefined;
  if (beforeOid && beforeOid !== (branch?.oid ?? NO_COMMIT)) throw new Refusal(409, `${name} is not at ${beforeOid}`);
  if (afterOid === NO_COMMIT) deleteRef(model, found(branch, `ref ${name}`));
  else if (branch) updateRef(model, branch, afterOid, force ?? false);
  else createRef(model, name, afterOid);
  return {};
}

export const CODE_MUTATIONS: Record<string, Mutation> = {
  mergePullRequest: onPull<MergeInput>(MERGE_FIELDS, (model, pull, input) => {
    refuseIfStacked(model, pull);
    merge(model, pull, requestOf(model, input));
  }),
  enablePullRequestAutoMerge: onPull<MergeInput>(MERGE_FIELDS, (model, pull, input) => {
    if (stackOf(model, pull)) throw new Refusal(422, 'Auto-merge is not supported for stacked pull requests');
    enableAutoMerge(model, pull, requestOf(model, input));
  }),
  disablePullRequestAutoMerge: onPull([], (model, pull) => disableAutoMerge(model, pull, model.bot)),
  enqueuePullRequest: mutation<MergeInput & { pullRequestId: string }>(
    ['pullRequestId', 'expectedHeadOid'],
    (model, input) => {
      const pull = nodeOf(model, input.pullRequestId, 'PullRequest');
      refuseIfStacked(model, pull);
      enqueue(model, pull, requestOf(model, input));
      return { mergeQueueEntry: queueEntryObject(model, pull) };
    },
  ),
  dequeuePullRequest: mutation<{ id: string }>(['id'], (model, { id }) => {
    const pull = nodeOf(model, id, 'PullRequest');
    const mergeQueueEntry = queueEntryObject(model, pull);
    dequeue(model, pull, model.bot);
    return { mergeQueueEntry };
  }),
  createRef: mutation<{ repositoryId: string; name: string; oid: string }>(
    ['repositoryId', 'name', 'oid'],
    (model, { repositoryId, name, oid }) => {
      requireOwn(model, repositoryId);
      return { ref: refOf(model, createRef(model, name, oid)) };
    },
  ),
  updateRef: mutation<{ refId: string; oid: string; force?: boolean }>(['refId', 'oid', 'force'], (model, input) => {
    const branch = nodeOf(model, input.refId, 'Ref');
    updateRef(model, branch, input.oid, input.force ?? false);
    return { ref: refOf(model, branch) };
  }),
  updateRefs: mutation(['repositoryId', 'refUpdates'], updateRefs),
  deleteRef: mutation<{ refId: string }>(['refId'], (model, { refId }) => {
    deleteRef(model, nodeOf(model, refId, 'Ref'));
    return {};
  }),
  createCommitOnBranch: mutation(['branch', 'expectedHeadOid', 'message', 'fileChanges'], commitOnBranch),
};
