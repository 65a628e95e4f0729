import * as z from 'zod';
import type { BranchPull, History } from '../../facts/own-branch.ts';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { PAGE_SIZE, walk } from '../client/walk.ts';
import { LOGIN, rawLogin } from '../issues/dashboard.ts';

// What proposing an update needs to read.

const BRANCHES_PER_QUERY = 25;
const PULLS_PER_BRANCH = 10;

function nodesOf<T>(node: z.ZodType<T>): z.ZodType<T[]> {
  return z.object({ nodes: z.array(node) }).transform(({ nodes }) => nodes);
}

export interface BranchTip {
  branch: string;
  commit: string;
  committedAt: number;
}

export async function listBranches(client: GitHubClient, prefix: string): Promise<BranchTip[]> {
  const filter = `refPrefix: ${JSON.stringify(`refs/heads/${prefix}`)}`;
  const selection = 'name target { oid ... on Commit { committedDate } }';
  const node = z.object({ name: z.string(), target: z.object({ oid: z.string(), committedDate: z.string() }) });
  const tips: BranchTip[] = [];
  for await (const { name, target } of walk(client, 'list the update branches', ['refs', filter, selection], node))
    tips.push({ branch: prefix + name, commit: target.oid, committedAt: Date.parse(target.committedDate) });
  return tips;
}

export interface NewPull {
  branch: string;
  author: string | undefined;
  isOpen: boolean;
}

/** The pull requests from the repository's own branches that were opened since then, whatever became of them. */
export async function listPullsSince(client: GitHubClient, since: number): Promise<NewPull[]> {
  const selection = `createdAt closed headRefName isCrossRepository author ${LOGIN}`;
  const node = z.object({
    createdAt: z.string().transform(Date.parse),
    closed: z.boolean(),
    headRefName: z.string(),
    isCrossRepository: z.boolean(),
    author: rawLogin,
  });
  const order = 'orderBy: { field: CREATED_AT, direction: DESC }';
  const pulls: NewPull[] = [];
  for await (const raw of walk(client, 'list the latest pull requests', ['pullRequests', order, selection], node)) {
    if (raw.createdAt < since) break;
    if (!raw.isCrossRepository) pulls.push({ branch: raw.headRefName, author: raw.author, isOpen: !raw.closed });
  }
  return pulls;
}

const BRANCH_PULL = `number state title body baseRefName headRefOid isCrossRepository mergeable isInMergeQueue
  author ${LOGIN} autoMergeRequest { enabledAt } labels(first: 100) { nodes { name } }
  timelineItems(last: 1, itemTypes: [BASE_REF_CHANGED_EVENT]) { nodes { __typename } }
  commits(last: 1) { nodes { commit { status { contexts { context description creator ${LOGIN} } } } } }`;

const rawStatus = z.object({ context: z.string(), description: z.string().nullable(), creator: rawLogin });
const rawPull = z.object({
  number: z.number(),
  state: z.enum(['OPEN', 'CLOSED', 'MERGED']),
  title: z.string(),
  body: z.string(),
  baseRefName: z.string(),
  headRefOid: z.string(),
  isCrossRepository: z.boolean(),
  mergeable: z.string(),
  isInMergeQueue: z.boolean(),
  author: rawLogin,
  autoMergeRequest: z.unknown(),
  labels: nodesOf(z.object({ name: z.string() })),
  timelineItems: nodesOf(z.unknown()),
  commits: nodesOf(z.object({ commit: z.object({ status: z.object({ contexts: z.array(rawStatus) }).nullable() }) })),
});

function pullOf(raw: z.infer<typeof rawPull>): BranchPull {
  const statuses = raw.commits[0]?.commit.status?.contexts ?? [];
  return {
    number: raw.number,
    state: raw.state.toLowerCase() as BranchPull['state'],
    author: raw.author,
    title: raw.title,
    body: raw.body,
    base: raw.baseRefName,
    head: raw.headRefOid,
    hasConflicts: raw.mergeable === 'UNKNOWN' ? undefined : raw.mergeable === 'CONFLICTING',
    isMerging: raw.isInMergeQueue || Boolean(raw.autoMergeRequest),
    wasRetargeted: raw.timelineItems.length > 0,
    labels: raw.labels.map(({ name }) => name),
    statuses: statuses.map(({ context: name, description, creator }) => ({
      name,
      description: description ?? '',
      creator,
    })),
  };
}

const TIP = 'target { oid ... on Commit { message tree { oid } } }';
const rawTip = z
  .object({ target: z.object({ oid: z.string(), message: z.string(), tree: z.object({ oid: z.string() }) }) })
  .transform(({ target: { oid, message, tree } }) => ({ commit: oid, tree: tree.oid, message }))
  .nullable();

/** A branch is asked about in two fields, and `Batches` takes each for an item. */
type Half = { branch: string; wants: 'tip' | 'pulls' };

function askAbout(halves: readonly Half[]): Call {
  const fields = halves.map(({ wants }, index) => {
    const alias = aliasOf(index);
    if (wants === 'tip') return `${alias}: ref(qualifiedName: $${alias}) { ${TIP} }`;
    return `${alias}: pullRequests(headRefName: $${alias}, first: ${PULLS_PER_BRANCH},
      orderBy: { field: CREATED_AT, direction: DESC }) { nodes { ${BRANCH_PULL} } }`;
  });
  const values = halves.map(({ branch, wants }) => (wants === 'tip' ? `refs/heads/${branch}` : branch));
  const variables = halves.map((_, index) => `$${aliasOf(index)}: String!`);
  return {
    doing: 'read the earlier updates',
    request: inRepository(variables, fields.join('\n')),
    parameters: Object.fromEntries(values.map((value, index) => [aliasOf(index), value])),
  };
}

/** A branch that could not be read has its error for an answer. */
export async function readHistories(
  client: GitHubClient,
  branches: readonly string[],
): Promise<Map<string, History | GitHubError>> {
  const pairs = branches.map((branch): [Half, Half] => [
    { branch, wants: 'tip' },
    { branch, wants: 'pulls' },
  ]);
  const query = { call: askAbout, shape: z.union([rawTip, nodesOf(rawPull)]) };
  const answers = await new Batches(client, query, 2 * BRANCHES_PER_QUERY).read(pairs.flat());
  function historyOf(pair: [Half, Half]): History | GitHubError {
    const [tip, pulls] = pair.map((half) => answers.get(half));
    if (tip instanceof GitHubError) return tip;
    if (pulls instanceof GitHubError) return pulls;
    if (Array.isArray(tip) || !Array.isArray(pulls))
      return new GitHubError('transient', `Could not read the earlier updates: GitHub's reply is malformed.`);
    // A fork's branch may have the same name.
    return { tip: tip ?? undefined, pulls: pulls.filter((raw) => !raw.isCrossRepository).map(pullOf) };
  }
  return new Map(pairs.map((pair) => [pair[0].branch, historyOf(pair)]));
}

export interface Footing {
  repositoryId: string;
  commit: string;
  tree: string;
  /** For each path, the id of its object at that commit. */
  objects: (string | undefined)[];
}

/** Where a branch stands, and what it has at these paths. Undefined if there is no such branch. */
export async function readFooting(
  client: GitHubClient,
  branch: string,
  paths: readonly string[] = [],
): Promise<Footing | undefined> {
  const doing = `read the branch ${branch}`;
  const request = inRepository(['$ref: String!'], `id ref(qualifiedName: $ref) { ${TIP} }`);
  const shape = z.object({ repository: z.object({ id: z.string(), ref: rawTip }) });
  const call = { doing, request, parameters: { ref: `refs/heads/${branch}` } };
  const { id, ref } = (await client.query(call, shape)).repository;
  if (!ref) return undefined;
  const { commit, tree } = ref;
  function askFor(page: readonly string[]): Call {
    const variables = page.map((_, index) => `$${aliasOf(index)}: String!`);
    const fields = page.map((_, index) => `${aliasOf(index)}: object(expression: $${aliasOf(index)}) { oid }`);
    const parameters = Object.fromEntries(page.map((path, index) => [aliasOf(index), `${commit}:${path}`]));
    return { doing, request: inRepository(variables, fields.join('\n')), parameters };
  }
  const object = z.object({ oid: z.string() }).nullable();
  const answers = await new Batches(client, { call: askFor, shape: object }, PAGE_SIZE).read(paths);
  const objects = paths.map((path) => {
    const answer = answers.get(path);
    if (answer instanceof GitHubError) throw answer;
    return answer?.oid;
  });
  return { repositoryId: id, commit, tree, objects };
}

export async function branchContains(client: GitHubClient, branch: string, commit: string): Promise<boolean> {
  const request = inRepository(
    ['$ref: String!', '$commit: String!'],
    'ref(qualifiedName: $ref) { compare(headRef: $commit) { aheadBy } }',
  );
  const parameters = { ref: `refs/heads/${branch}`, commit };
  const ref = z.object({ compare: z.object({ aheadBy: z.number() }).nullable() }).nullable();
  const call = { doing: `compare the checkout with ${branch}`, request, parameters };
  const { repository } = await client.queryAllowingMissing(call, z.object({ repository: z.object({ ref }) }));
  return repository.ref?.compare?.aheadBy === 0;
}
