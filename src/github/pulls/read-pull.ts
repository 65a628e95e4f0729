import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import { aliasOf, Batches, type BatchQuery } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { type Part, readPart } from '../repository/repository.ts';
import { splitNotes } from '../writes/notes.ts';
import { SLOW_RULE_FIELDS, toBranchRules } from './branch-rules.ts';
import {
  toAccount,
  toCiResult,
  toCommit,
  toEvents,
  toFile,
  toMergeability,
  toMessage,
  toReviewers,
  toWorkflowRuns,
} from './convert.ts';
import type { ReadingRules } from './edit-histories.ts';
import { historiesWanted, isDescriptionDated } from './edit-histories.ts';
import {
  type Connection,
  connections,
  editHistories,
  editHistory,
  MERGEABILITY,
  type Page,
  PULL_FIELDS,
  type RawEdits,
  type RawPull,
  rawPull,
} from './pull-schema.ts';
import { type PagesRead, pageAfter } from './second-pages.ts';

// GitHub lists 3,000 files at most; the page after them is empty.
const MOST_FILE_PAGES = 31;
const MOST_PAGES = 100;
const MERGEABILITY_PAGE = 125;
const TEST_MERGE_MS = 1000;

function partOfPull<T>(number: number, selection: string, shape: z.ZodType<T>): Part<T> {
  return {
    doing: `read pull request #${number}`,
    selection: `pullRequest(number: ${number}) { ${selection} }`,
    shape: z.object({ pullRequest: shape }).transform((repository) => (repository as { pullRequest: T }).pullRequest),
  };
}

function queryPull<T>(client: GitHubClient, number: number, selection: string, shape: z.ZodType<T>): Promise<T> {
  return readPart(client, partOfPull(number, selection, shape));
}

export function wholePull(number: number): Part<RawPull> {
  return partOfPull(number, `${PULL_FIELDS} ${SLOW_RULE_FIELDS}`, rawPull);
}

/** `ahead` is asked of the next page, and its answer ignored. */
export function byNumber<T>(
  selection: string,
  shape: z.ZodType<T>,
  fragment: string,
  ahead?: string,
): BatchQuery<number, T> {
  function call(numbers: readonly number[], next: readonly number[]): Call {
    const fields = numbers.map(
      (number, index) => `${aliasOf(index)}: pullRequest(number: ${number}) { ...${fragment} }`,
    );
    if (ahead) fields.push(...next.map((number) => `next${number}: pullRequest(number: ${number}) { ${ahead} }`));
    return {
      doing: numbers.length === 1 ? `read pull request #${numbers[0]}` : 'read pull requests',
      request: `${inRepository([], fields.join('\n'))}
      fragment ${fragment} on PullRequest { ${selection} }`,
    };
  }
  return { call, shape };
}

const mergeability = rawPull.pick({ headRefOid: true, baseRefName: true, mergeable: true, potentialMergeCommit: true });
const mergeabilityBatches = new WeakMap<GitHubClient, Batches<number, z.infer<typeof mergeability>>>();

/** Reads pull requests by number, so that no order can change under us. Each page starts the next one's test merges. */
export function pullBatches(client: GitHubClient, pageSize: number): Batches<number, RawPull> {
  return new Batches(client, { ...byNumber(PULL_FIELDS, rawPull, 'Pull', 'mergeable'), isHeavy: true }, pageSize);
}

/**
 * GitHub starts a test merge only when asked, and each commit to the base voids it. On a busy branch the first answer
 * is nearly always "unknown", so those are asked once more. What is still unknown then stays so.
 */
export async function withMergeability(client: GitHubClient, raws: readonly RawPull[]): Promise<RawPull[]> {
  const unknown = raws.filter(({ state, mergeable }) => state === 'OPEN' && mergeable === 'UNKNOWN');
  if (unknown.length === 0) return [...raws];
  await client.wait(TEST_MERGE_MS);
  const query = byNumber(`headRefOid baseRefName ${MERGEABILITY}`, mergeability, 'Mergeability');
  const batches = mergeabilityBatches.get(client) ?? new Batches(client, query, MERGEABILITY_PAGE);
  mergeabilityBatches.set(client, batches);
  const answers = await batches.read(unknown.map(({ number }) => number));
  return raws.map((raw) => {
    const answer = answers.get(raw.number);
    if (!answer || answer instanceof Error) return raw;
    return answer.headRefOid === raw.headRefOid && answer.baseRefName === raw.baseRefName ? { ...raw, ...answer } : raw;
  });
}

async function allPages<T>(
  client: GitHubClient,
  number: number,
  part: Connection<T>,
  first?: Page<T>,
  ahead?: PagesRead,
): Promise<T[]> {
  let page = first ?? (await queryPull(client, number, part.select('first: 100'), part.page));
  const nodes = [...page.nodes];
  for (let pages = 1; page.pageInfo.hasNextPage; pages++) {
    if (pages === MOST_PAGES)
      throw new GitHubError('rejected', `#${number} has a list longer than ${MOST_PAGES} pages.`);
    const selection = pageAfter(part, page);
    page =
      part.page.safeParse(ahead?.(number, selection)).data ?? (await queryPull(client, number, selection, part.page));
    nodes.push(...page.nodes);
  }
  return nodes;
}

function isRenamed({ changeType }: { changeType: string }): boolean {
  return changeType === 'RENAMED';
}

async function readFiles(
  client: GitHubClient,
  raw: RawPull,
  ahead?: PagesRead,
): Promise<Pick<Pull, 'files' | 'paths' | 'pathsComplete'>> {
  const first = connections.files.page.parse(raw);
  const nodes = first.nodes.some(isRenamed)
    ? first.nodes
    : await allPages(client, raw.number, connections.files, first, ahead);
  if (!nodes.some(isRenamed)) {
    const files = nodes.map((file) => toFile(file.path, file.changeType));
    return {
      files,
      paths: nodes.map((file) => file.path),
      pathsComplete: new Set(files.map(({ path }) => path)).size === raw.changedFiles,
    };
  }
  // Only REST tells where a renamed file came from.
  const files = await client.getAll(
    {
      doing: `list the files of #${raw.number}`,
      request: 'GET /repos/{owner}/{repo}/pulls/{pull_number}/files',
      parameters: { pull_number: raw.number },
    },
    z.object({ filename: z.string(), status: z.string(), previous_filename: z.string().optional() }),
    MOST_FILE_PAGES,
  );
  const paths = files.flatMap((file) => [file.filename, ...(file.previous_filename ? [file.previous_filename] : [])]);
  const listed = new Set(files.map((file) => file.filename));
  const pathsComplete = listed.size === raw.changedFiles && nodes.every((file) => listed.has(file.path));
  return {
    files: files.map((file) => toFile(file.filename, file.status, file.previous_filename)),
    paths: [...new Set(paths)],
    pathsComplete,
  };
}

async function assertUnchanged(client: GitHubClient, raw: RawPull): Promise<void> {
  const shape = rawPull.pick({ headRefOid: true, updatedAt: true });
  const now = await queryPull(client, raw.number, 'headRefOid updatedAt', shape);
  if (now.headRefOid !== raw.headRefOid || now.updatedAt !== raw.updatedAt) {
    throw new GitHubError('transient', `#${raw.number} changed while it was being read; the next run reads it again.`);
  }
}

/** Several requests can straddle a push, and then describe two different changes: no merge may rest on that. */
export async function completePullExactly(client: GitHubClient, raw: RawPull, rules: ReadingRules): Promise<Pull> {
  const readsBefore = client.requests.reads;
  const pull = await completePull(client, raw, rules);
  if (client.requests.reads > readsBefore) await assertUnchanged(client, raw);
  return pull;
}

/** Reads whatever did not fit the first pages. */
export async function completePull(
  client: GitHubClient,
  raw: RawPull,
  rules: ReadingRules,
  ahead?: PagesRead,
  knownHistories: ReadonlyMap<string, RawEdits> = new Map(),
): Promise<Pull> {
  function all<T>(part: Connection<T>): Promise<T[]> {
    return allPages(client, raw.number, part, part.page.parse(raw), ahead);
  }
  const comments = await all(connections.comments);
  const reviews = await all(connections.reviews);
  const wanted = historiesWanted([...comments, ...reviews], rules);
  const histories = new Map(wanted.map((id) => [id, knownHistories.get(id)]));
  if (wanted.some((id) => !knownHistories.has(id))) {
    for (const part of editHistories) {
      for (const history of await allPages(client, raw.number, part)) histories.set(history.id, history);
    }
  }
  const commits = (await all(connections.commits)).map(({ commit }) => toCommit(commit));
  const bodyHistory = isDescriptionDated(raw, rules)
    ? (knownHistories.get(raw.id) ?? (await queryPull(client, raw.number, editHistory.selection, editHistory.shape)))
    : undefined;
  const requests = (await all(connections.requests)).map((request) => toReviewers(request.requestedReviewer));
  const timeline = (await all(connections.timeline)).flatMap(toEvents);
  // In its place, the first thing that is known to have happened: too late a time lifts no stop in the description.
  const createdAt =
    raw.createdAt ??
    Math.min(
      raw.updatedAt,
      comments[0]?.createdAt ?? Infinity,
      reviews[0]?.submittedAt ?? Infinity,
      timeline[0]?.at ?? Infinity,
    );
  const { autoMergeRequest: autoMerge } = raw;
  const tip = raw.last.nodes.find(({ commit }) => commit.oid === raw.headRefOid);
  return {
    nodeId: raw.id,
    number: raw.number,
    title: raw.title,
    body: raw.body,
    description: toMessage(raw, createdAt, bodyHistory),
    createdAt,
    updatedAt: raw.updatedAt,
    state: ({ OPEN: 'open', MERGED: 'merged', CLOSED: 'closed' } as const)[raw.state],
    closedAt: raw.closedAt ?? undefined,
    mergedBy: toAccount(raw.mergedBy),
    isDraft: raw.isDraft,
    isLocked: raw.locked,
    author: toAccount(raw.author),
    authorAssociation: raw.authorAssociation,
    base: { branch: raw.baseRefName, commit: raw.baseRef?.target.oid },
    head: {
      branch: raw.headRefName,
      commit: raw.headRefOid,
      repository: raw.headRepository?.nameWithOwner,
      isFork: raw.isCrossRepository,
      parents: tip?.commit.parents?.nodes.map(({ oid }) => oid),
    },
    ...toMergeability(raw),
    queue: raw.isInMergeQueue ? 'entered' : raw.isMergeQueueEnabled ? 'available' : 'none',
    queuedBy: toAccount(raw.mergeQueueEntry?.enqueuer ?? null),
    autoMerge: autoMerge ? { by: toAccount(autoMerge.enabledBy), at: autoMerge.enabledAt ?? undefined } : undefined,
    labels: (await all(connections.labels)).map((label) => label.name),
    ...(await readFiles(client, raw, ahead)),
    commits,
    subjects: commits.map(({ subject }) => subject),
    requested: requests.flat(),
    hasHiddenRequest: requests.some((reviewers) => reviewers.length === 0),
    reviews: reviews.flatMap(({ state, submittedAt, commit, ...review }) =>
      state === 'PENDING' || submittedAt === null
        ? []
        : [
            {
              ...toMessage(review, submittedAt, histories.get(review.id)),
              id: review.databaseId,
              state,
              commit: commit?.oid,
            },
          ],
    ),
    comments: comments.map((comment) => ({
      ...toMessage(comment, comment.createdAt, histories.get(comment.id)),
      id: comment.databaseId,
    })),
    timeline,
    ...splitNotes((await all(connections.checks)).map(toCiResult), rules.botLogin),
    workflowRuns: (await all(connections.suites)).flatMap(toWorkflowRuns),
    branchRules: toBranchRules(raw),
  };
}
