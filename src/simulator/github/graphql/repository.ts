import { notSimulated } from '../errors.ts';
import { findLabel } from '../state/labels.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import { hasQueue, queueMethod } from '../state/pulls/mergeability.ts';
import { allowsMethod } from '../state/pulls/merging.ts';
import { type Item, type Label, sameName } from '../state/records.ts';
import type { Repository } from '../state/repository.ts';
import { WEB } from '../state/shapes.ts';
import { connection, Field, listing, type Ordering, orderOf, type Paging, page, sortable } from './fields.ts';
import { gitObject } from './git-objects.ts';
import { itemObject, queueEntryObject, stateOf } from './items.ts';
import { collaborators, mentions } from './people.ts';
import { labelObject } from './posts.ts';
import { refFields } from './refs.ts';

interface ItemFilter extends Ordering {
  states?: string[] | null;
  labels?: string[] | null;
  headRefName?: string | null;
  baseRefName?: string | null;
  filterBy?: Pick<ItemFilter, 'states' | 'labels'> & { createdBy?: string; since?: string; viewerSubscribed?: boolean };
}

const ITEM_ORDERS = {
  CREATED_AT: ({ createdAt, number }: Item): string => `${createdAt} ${sortable(number)}`,
  UPDATED_AT: ({ updatedAt, number }: Item): string => `${updatedAt} ${sortable(number)}`,
};

/** Any one of the labels will do, and a fork's branch matches `headRefName` like the repository's own. */
function listItems(model: Model, items: Item[], args: ItemFilter & Paging): object {
  const {
    states = args.states,
    labels = args.labels,
    createdBy,
    since,
    viewerSubscribed,
    ...rest
  } = args.filterBy ?? {};
  if (viewerSubscribed || Object.keys(rest).length > 0) notSimulated(`the filter ${JSON.stringify(args.filterBy)}`);
  const { headRefName, baseRefName } = args;
  const wanted = labels?.map((name) => findLabel(model, name));
  const listed = items.filter(
    (item) =>
      (!states || states.includes(stateOf(item))) &&
      (!wanted || wanted.some((label) => label && item.labels.has(label))) &&
      (!createdBy || sameName(item.author.login, createdBy)) &&
      (!since || Date.parse(item.updatedAt) >= Date.parse(since)) &&
      (!headRefName || (item.kind === 'pull' && item.head.name === headRefName)) &&
      (!baseRefName || (item.kind === 'pull' && item.base.name === baseRefName)),
  );
  return page(listed, args, (item) => itemObject(model, item), orderOf(args, ITEM_ORDERS));
}

function listLabels(model: Model, args: { query?: string | null } & Ordering & Paging): object {
  const labels = [...model.labels.values()].filter(({ name, description }) =>
    mentions(`${name}\n${description ?? ''}`, args.query),
  );
  const order = orderOf<Label>(args, { CREATED_AT: ({ id }) => sortable(id), NAME: ({ name }) => name.toLowerCase() });
  return page(labels, args, labelObject, order);
}

function mergeQueue(model: Model, name: string | null | undefined): object | null {
  const branch = name ? model.repository.branches.get(name) : model.repository.defaultBranch;
  if (!branch || !hasQueue(model, branch)) return null;
  const entries = connection(
    () => [...model.queue.keys()].filter(({ base }) => base === branch),
    (pull) => queueEntryObject(model, pull),
  );
  return { id: nodeId('MergeQueue', branch.name), entries, configuration: { mergeMethod: queueMethod(model) } };
}

/** Only the world's own repository has these. */
function projectFields(model: Model): object {
  const byNumber = (find: (number: number) => Item): unknown =>
    new Field<{ number: number }>(['number'], ({ number }) => itemObject(model, find(number)));
  return {
    mergeCommitAllowed: allowsMethod(model, 'MERGE'),
    squashMergeAllowed: allowsMethod(model, 'SQUASH'),
    rebaseMergeAllowed: allowsMethod(model, 'REBASE'),
    mergeCommitMessage: 'PR_TITLE',
    squashMergeCommitMessage: 'COMMIT_MESSAGES',
    autoMergeAllowed: model.world.autoMerge ?? false,
    deleteBranchOnMerge: false,
    hasIssuesEnabled: true,
    // Null for an App, and a workflow's token is an App's.
    viewerPermission: null,
    mergeQueue: new Field<{ branch?: string }>(['branch'], ({ branch }) => mergeQueue(model, branch)),
    pullRequest: byNumber((number) => model.pull(number)),
    issue: byNumber((number) => model.issue(number)),
    issueOrPullRequest: byNumber((number) => model.item(number)),
    pullRequests: listing<ItemFilter>(['states', 'labels', 'headRefName', 'baseRefName', 'orderBy'], (args) =>
      listItems(model, model.pulls, args),
    ),
    issues: listing<ItemFilter>(['states', 'labels', 'filterBy', 'orderBy'], (args) => {
      const issues = model.items.filter(({ kind }) => kind === 'issue');
      return listItems(model, issues, args);
    }),
    label: new Field<{ name: string }>(['name'], ({ name }) => {
      const label = findLabel(model, name);
      return label ? labelObject(label) : null;
    }),
    labels: listing<{ query?: string } & Ordering>(['query', 'orderBy'], (args) => listLabels(model, args)),
    collaborators: listing<{ login?: string; query?: string }>(['login', 'query'], (args) =>
      collaborators(model, args),
    ),
  };
}

export function repositoryObject(model: Model, repository: Repository): object {
  const { id, name, fullName, owner, parent, archived } = repository;
  return {
    __typename: 'Repository',
    id: nodeId('Repository', fullName),
    databaseId: id,
    name,
    nameWithOwner: fullName,
    owner: { __typename: parent ? 'User' : 'Organization', login: owner },
    url: `${WEB}/${fullName}`,
    isArchived: archived,
    isFork: parent !== undefined,
    isPrivate: false,
    object: new Field<{ expression?: string; oid?: string }>(['expression', 'oid'], ({ expression = '', oid }) => {
      const path = expression.split(':').slice(1).join(':');
      return gitObject(model, repository, oid ?? repository.lookUp(expression), path);
    }),
    ...refFields(model, repository),
    ...(repository === model.repository && projectFields(model)),
  };
}
