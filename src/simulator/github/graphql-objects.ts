import * as changes from './changes.ts';
import { BOT, type CheckState, found, type Model, type Post, type PullState, Refusal } from './model.ts';

// The model as GraphQL objects. A function is a field that takes arguments or costs something to work out.

const MOST_FILES = 3000;
const MOST_COMMITS = 250;
const CHANGE_TYPES = { added: 'ADDED', removed: 'DELETED', modified: 'MODIFIED', renamed: 'RENAMED' };

interface Paging {
  first?: number;
  last?: number;
  after?: string | null;
}

function page<T>(items: T[], { first, last, after }: Paging, toNode: (item: T) => unknown): object {
  const start = last === undefined ? Number(after ?? 0) : Math.max(0, items.length - last);
  const end = Math.min(items.length, start + (first ?? last ?? 0));
  const pageInfo = { hasNextPage: end < items.length, endCursor: end > start ? String(end) : null };
  return { totalCount: items.length, nodes: items.slice(start, end).map(toNode), pageInfo };
}

function actor(model: Model, login: string): object {
  const name = login.replace(/\[bot\]$/, '');
  return { __typename: name === login ? 'User' : 'Bot', login: name, databaseId: model.idOf(login) };
}

function reviewer(model: Model, { user, team }: { user?: string; team?: string }): object | null {
  if (team) return { __typename: 'Team', slug: team };
  return user ? actor(model, user) : null;
}

function post(model: Model, { id, author, body, at, edits }: Post): object {
  const last = edits.at(-1);
  return {
    id: `post-${id}`,
    databaseId: id,
    body,
    createdAt: at,
    submittedAt: at,
    author: actor(model, author),
    lastEditedAt: last?.at ?? null,
    editor: last ? actor(model, last.editor) : null,
    userContentEdits: (paging: Paging) =>
      page(edits.toReversed(), paging, ({ editor }) => ({ editor: actor(model, editor) })),
  };
}

function check({ id, name, result, at, workflow }: CheckState): object {
  const url = `https://ci.example/${id}`;
  const state = result.toUpperCase();
  if (!workflow) return { __typename: 'StatusContext', context: name, state, targetUrl: url, createdAt: at };
  const progress =
    result === 'pending' ? { status: 'IN_PROGRESS', conclusion: null } : { status: 'COMPLETED', conclusion: state };
  const checkSuite = { workflowRun: { workflow: { name: workflow } } };
  return { __typename: 'CheckRun', databaseId: id, name, detailsUrl: url, checkSuite, ...progress };
}

function commit(model: Model, { oid, subject }: { oid: string; subject: string }): object {
  const checks = model.checks.filter((candidate) => candidate.oid === oid);
  const statusCheckRollup = checks.length > 0 ? { contexts: (paging: Paging) => page(checks, paging, check) } : null;
  return { commit: { oid, messageHeadline: subject, statusCheckRollup } };
}

/** Asking starts the computation, so the first answer after any change is UNKNOWN. */
function mergeable(model: Model, pull: PullState): string {
  const pair = `${model.baseOf(pull)} ${pull.head.oid}`;
  const known = pull.mergeabilityAsked === pair;
  pull.mergeabilityAsked = pair;
  if (!known) return 'UNKNOWN';
  return model.git.mergedTree(model.baseOf(pull), pull.head.oid) ? 'MERGEABLE' : 'CONFLICTING';
}

function stateOf(pull: PullState): string {
  return pull.state === 'queued' ? 'OPEN' : pull.state.toUpperCase();
}

function pullRequest(model: Model, pull: PullState): object {
  const { head } = pull;
  const files = model.git.changes(model.baseOf(pull), head.oid);
  const commits = model.git.log(model.baseOf(pull), head.oid).slice(0, MOST_COMMITS);
  const requests = [...[...pull.users].map((user) => ({ user })), ...[...pull.teams].map((team) => ({ team }))];
  return {
    id: `pull-${pull.number}`,
    number: pull.number,
    title: pull.title,
    state: stateOf(pull),
    isDraft: pull.draft,
    updatedAt: pull.updatedAt,
    author: actor(model, pull.author),
    baseRefName: pull.base,
    baseRef: { target: { __typename: 'Commit', oid: model.tip(pull.base) } },
    headRefName: head.branch,
    headRefOid: head.oid,
    headRepository: { nameWithOwner: head.repository },
    isCrossRepository: head.repository !== model.world.repository,
    mergeable: () => mergeable(model, pull),
    isMergeQueueEnabled: model.world.mergeQueue,
    isInMergeQueue: pull.state === 'queued',
    changedFiles: files.length,
    labels: (paging: Paging) => page([...pull.labels], paging, (name) => ({ name })),
    files: (paging: Paging) =>
      page(files.slice(0, MOST_FILES), paging, ({ path, status }) => ({ path, changeType: CHANGE_TYPES[status] })),
    commits: (paging: Paging) => page(commits, paging, (entry) => commit(model, entry)),
    reviewRequests: (paging: Paging) =>
      page<object>(requests, paging, (who) => ({ requestedReviewer: reviewer(model, who) })),
    comments: (paging: Paging) => page(pull.comments, paging, (comment) => post(model, comment)),
    reviews: (paging: Paging) =>
      page(pull.reviews, paging, (review) => ({
        ...post(model, review),
        state: review.state,
        commit: { oid: review.oid },
      })),
    timelineItems: (args: Paging & { itemTypes?: string[] }) => {
      const wanted = args.itemTypes?.map((type) => type.replaceAll('_', ''));
      const events = pull.timeline.filter(({ type }) => wanted?.includes(type.toUpperCase()) ?? true);
      return page(events, args, (event) => ({
        __typename: event.type,
        createdAt: event.at,
        actor: actor(model, event.actor),
        label: { name: event.label },
        requestedReviewer: reviewer(model, event),
      }));
    },
  };
}

function gitObject(model: Model, expression: string): object | null {
  const text = model.git.text(expression);
  if (text !== undefined) return { __typename: 'Blob', text: text.includes('\0') ? null : text, isTruncated: false };
  const entries = model.git.entries(expression);
  return entries ? { __typename: 'Tree', entries } : null;
}

/** The cursor names a place in the order, not an index, because writes reorder the list between pages. */
function pullRequests(
  model: Model,
  args: Paging & { states?: string[]; orderBy?: { field: string; direction: string } },
): object {
  if (args.orderBy?.field !== 'UPDATED_AT' || args.orderBy.direction !== 'DESC') {
    throw new Refusal(501, 'The simulator lists pull requests only by UPDATED_AT, DESC');
  }
  const rest = model.pulls
    .filter((pull) => args.states?.includes(stateOf(pull)) ?? true)
    .map((pull) => ({ pull, cursor: `${pull.updatedAt} ${String(pull.number).padStart(9, '0')}` }))
    .filter(({ cursor }) => !args.after || cursor < args.after)
    .sort((one, other) => (one.cursor < other.cursor ? 1 : -1));
  const shown = rest.slice(0, args.first);
  const pageInfo = { hasNextPage: rest.length > shown.length, endCursor: shown.at(-1)?.cursor ?? null };
  return { nodes: shown.map(({ pull }) => pullRequest(model, pull)), pageInfo };
}

interface MergeInput {
  input: { pullRequestId: string; expectedHeadOid?: string; mergeMethod?: string };
}

function land(model: Model, { input }: MergeInput, viaQueue: boolean): object {
  const pull = model.pull(Number(input.pullRequestId.replace('pull-', '')));
  if (viaQueue !== model.world.mergeQueue) {
    throw new Refusal(422, viaQueue ? 'The branch has no merge queue' : 'Changes must be made through the merge queue');
  }
  changes.assertMergeable(model, pull, input.expectedHeadOid);
  if (viaQueue) pull.state = 'queued';
  else changes.merge(model, pull, input.mergeMethod ?? 'MERGE');
  model.botActions.push({ pull: pull.number, text: viaQueue ? 'adds it to the merge queue' : 'merges it' });
  return { clientMutationId: null };
}

export function rootObject(model: Model): object {
  return {
    viewer: { login: BOT },
    repository: ({ owner, name }: { owner: string; name: string }) => {
      if (`${owner}/${name}` !== model.world.repository)
        throw new Refusal(404, `There is no repository ${owner}/${name}`);
      const [branch = ''] = model.branches.keys();
      return {
        mergeCommitAllowed: true,
        squashMergeAllowed: true,
        defaultBranchRef: { name: branch, target: { __typename: 'Commit', oid: model.tip(branch) } },
        object: ({ expression }: { expression: string }) => gitObject(model, expression),
        pullRequest: ({ number }: { number: number }) => pullRequest(model, model.pull(number)),
        pullRequests: (args: Paging) => pullRequests(model, args),
      };
    },
    mergePullRequest: (args: MergeInput) => land(model, args, false),
    enqueuePullRequest: (args: MergeInput) => land(model, args, true),
    addReaction: ({ input }: { input: { subjectId: string; content: string } }) => {
      const pull = model.pulls.find(({ comments, reviews }) =>
        [...comments, ...reviews].some(({ id }) => input.subjectId === `post-${id}`),
      );
      const text = `reacts with ${input.content.toLowerCase().replace('_', ' ')}`;
      model.botActions.push({ pull: found(pull, 'such comment').number, text });
      return { clientMutationId: null };
    },
  };
}
