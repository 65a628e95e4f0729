import * as z from 'zod';
import type { Account, Message, Pull } from '../../facts/facts.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { toAccount } from './convert.ts';
import { time } from './pull-schema.ts';

// What REST tells of a pull request that GraphQL will not show whole: enough to answer a command, never to merge.

const account: z.ZodType<Account | null> = z
  .object({ id: z.number(), login: z.string(), type: z.string() })
  .nullish()
  .transform((user) => toAccount(user ? { __typename: user.type, login: user.login, databaseId: user.id } : null));

const post = z.object({ id: z.number(), node_id: z.string(), body: z.string().nullish(), user: account });
const comment = post.extend({ created_at: time });
const review = post.extend({
  state: z.enum(['APPROVED', 'CHANGES_REQUESTED', 'COMMENTED', 'DISMISSED', 'PENDING']),
  submitted_at: time.nullish(),
});
const end = z.object({ ref: z.string(), sha: z.string() });
const outline = z.object({
  node_id: z.string(),
  state: z.enum(['open', 'closed']),
  merged: z.boolean(),
  merged_by: account,
  closed_at: time.nullable(),
  locked: z.boolean(),
  user: account,
  base: end,
  head: end,
  auto_merge: z.object({ enabled_by: account }).nullish(),
});

function toMessage({ id, node_id, body, user }: z.infer<typeof post>, at: number): Message & { id: number } {
  const edits = { editedAt: undefined, editedByOthers: false, revisions: [] };
  return { id, nodeId: node_id, author: user, body: body ?? '', at, ...edits };
}

/** Undefined where nothing that was said `matters`. It has no files, checks, labels or history. */
export async function readBarePull(
  client: GitHubClient,
  number: number,
  matters: (body: string) => boolean,
): Promise<Pull | undefined> {
  function get(request: string): Call {
    const key = request.includes('{issue_number}') ? 'issue_number' : 'pull_number';
    return { doing: `read pull request #${number}`, request, parameters: { [key]: number } };
  }
  const comments = await client.getAll(get('GET /repos/{owner}/{repo}/issues/{issue_number}/comments'), comment);
  const reviews = await client.getAll(get('GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews'), review);
  if (![...comments, ...reviews].some(({ body }) => matters(body ?? ''))) return undefined;
  const raw = await client.get(get('GET /repos/{owner}/{repo}/pulls/{pull_number}'), outline);
  return {
    nodeId: raw.node_id,
    number,
    title: '',
    body: '',
    createdAt: 0,
    updatedAt: 0,
    state: raw.merged ? 'merged' : raw.state,
    closedAt: raw.closed_at ?? undefined,
    mergedBy: raw.merged_by,
    isDraft: false,
    isLocked: raw.locked,
    author: raw.user,
    authorAssociation: '',
    base: { branch: raw.base.ref, commit: undefined },
    head: { branch: raw.head.ref, commit: raw.head.sha, repository: undefined, isFork: true },
    conflicts: undefined,
    queue: 'none',
    queuedBy: null,
    autoMerge: raw.auto_merge ? { by: raw.auto_merge.enabled_by, at: undefined } : undefined,
    testMerge: undefined,
    labels: [],
    files: [],
    paths: [],
    pathsComplete: false,
    commits: [],
    subjects: [],
    requested: [],
    reviews: reviews.flatMap(({ state, submitted_at: at, ...rest }) =>
      state === 'PENDING' || !at ? [] : [{ ...toMessage(rest, at), state, commit: undefined }],
    ),
    comments: comments.map((each) => toMessage(each, each.created_at)),
    timeline: [],
    ciResults: [],
    workflowRuns: [],
    branchRules: { checks: [], approvals: 0, reviewDecision: undefined, unresolved: 0, isOutdated: false },
    notes: new Map(),
  };
}
