import { found, notSimulated, Refusal } from './errors.ts';
import { Field, PAGING, type Paging, page, sortable } from './graphql-fields.ts';
import { pullObject, refObject, stateOf } from './graphql-pull.ts';
import { enqueue, type MergeMethod, merge } from './merging.ts';
import { BOT, type Model, type PullState, sameName } from './model.ts';
import { postNodeId, pullNodeId } from './shapes.ts';

// Git's own test for a binary file: a NUL among the first bytes.
const SNIFFED_BYTES = 8000;
// Undocumented; measured in https://github.com/sveltia/sveltia-cms/issues/950. REST serves larger blobs whole.
const MOST_TEXT_BYTES = 512_000;

interface PullListing extends Paging {
  states?: string[] | null;
  orderBy?: { field: string; direction: string } | null;
}

interface LandInput {
  pullRequestId: string;
  expectedHeadOid?: string | null;
  mergeMethod?: MergeMethod | null;
}

interface ReactionInput {
  subjectId: string;
  content: string;
}

function gitObject(model: Model, expression: string): object | null {
  const [revision = '', ...path] = expression.split(':');
  const branch = revision === 'HEAD' ? model.defaultBranch : model.findBranch(revision.replace(/^refs\/heads\//, ''));
  const object = model.git.object([branch?.oid ?? revision, ...path].join(':'));
  if (!object) return null;
  const { oid, type, bytes } = object;
  if (type === 'commit') return { __typename: 'Commit', oid };
  if (type === 'tree') return { __typename: 'Tree', oid, entries: () => model.git.entries(oid) };
  const isBinary = bytes.subarray(0, SNIFFED_BYTES).includes(0);
  const text = isBinary ? null : bytes.toString('utf8', 0, MOST_TEXT_BYTES);
  const isTruncated = !isBinary && bytes.length > MOST_TEXT_BYTES;
  return { __typename: 'Blob', oid, byteSize: bytes.length, isBinary, isTruncated, text };
}

function listPulls(model: Model, args: PullListing): object {
  const { field = 'CREATED_AT', direction = 'ASC' } = args.orderBy ?? {};
  if (field !== 'CREATED_AT' && field !== 'UPDATED_AT') notSimulated(`ordering by ${field}`);
  const pulls = model.pulls.filter((pull) => args.states?.includes(stateOf(pull)) ?? true);
  return page(pulls, args, (pull) => pullObject(model, pull), {
    key: (pull) => `${field === 'CREATED_AT' ? pull.createdAt : pull.updatedAt} ${sortable(pull.number)}`,
    descending: direction === 'DESC',
  });
}

function repositoryObject(model: Model, fullName: string): object {
  if (!sameName(fullName, model.world.repository)) throw new Refusal(404, `There is no repository ${fullName}`);
  return {
    nameWithOwner: model.world.repository,
    mergeCommitAllowed: true,
    squashMergeAllowed: true,
    rebaseMergeAllowed: true,
    defaultBranchRef: refObject(model.defaultBranch),
    object: new Field<{ expression?: string }>(['expression'], ({ expression }) => gitObject(model, expression ?? '')),
    pullRequest: new Field<{ number: number }>(['number'], ({ number }) => pullObject(model, model.pull(number))),
    pullRequests: new Field<PullListing>([...PAGING, 'states', 'orderBy'], (args) => listPulls(model, args)),
  };
}

function mutation<Input extends object>(accepts: (keyof Input & string)[], perform: (input: Input) => object): unknown {
  return new Field<{ input: Input & { clientMutationId?: string } }>(['input'], ({ input }) => {
    const known: string[] = [...accepts, 'clientMutationId'];
    for (const key of Object.keys(input)) if (!known.includes(key)) notSimulated(`the input field "${key}"`);
    return { ...perform(input), clientMutationId: input.clientMutationId ?? null };
  });
}

function pullWithId(model: Model, id: string): PullState {
  return found(
    model.pulls.find((pull) => pullNodeId(pull) === id),
    `pull request with the id "${id}"`,
  );
}

function mergePull(model: Model, input: LandInput): object {
  const pull = pullWithId(model, input.pullRequestId);
  merge(model, pull, input.expectedHeadOid ?? undefined, input.mergeMethod ?? 'MERGE');
  model.botActions.push({ pull: pull.number, text: 'merged' });
  return { pullRequest: pullObject(model, pull) };
}

function enqueuePull(model: Model, input: LandInput): object {
  const pull = pullWithId(model, input.pullRequestId);
  enqueue(model, pull, input.expectedHeadOid ?? undefined);
  model.botActions.push({ pull: pull.number, text: 'added to the merge queue' });
  return { mergeQueueEntry: { pullRequest: pullObject(model, pull) } };
}

function addReaction(model: Model, { subjectId, content }: ReactionInput): object {
  const posts = model.pulls.flatMap((pull) => [...pull.comments, ...pull.reviews].map((post) => ({ pull, post })));
  const match = posts.find(({ post }) => postNodeId(post) === subjectId);
  const { pull, post } = found(match, `comment or review with the id "${subjectId}"`);
  if (!post.reactions.has(content)) {
    post.reactions.add(content);
    model.botActions.push({ pull: pull.number, text: `reacted with ${content.toLowerCase().replace('_', ' ')}` });
  }
  return { reaction: { content } };
}

/** Serves as both Query and Mutation. */
export function rootObject(model: Model): object {
  return {
    viewer: { login: BOT, databaseId: model.idOf(BOT) },
    repository: new Field<{ owner: string; name: string }>(['owner', 'name'], ({ owner, name }) =>
      repositoryObject(model, `${owner}/${name}`),
    ),
    mergePullRequest: mutation<LandInput>(['pullRequestId', 'expectedHeadOid', 'mergeMethod'], (input) =>
      mergePull(model, input),
    ),
    enqueuePullRequest: mutation<LandInput>(['pullRequestId', 'expectedHeadOid'], (input) => enqueuePull(model, input)),
    addReaction: mutation<ReactionInput>(['subjectId', 'content'], (input) => addReaction(model, input)),
  };
}
