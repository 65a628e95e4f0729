import { z } from 'zod';

// Each part of a pull request: what we ask for, beside the shape we accept in return.

export interface Page<T> {
  nodes: T[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export function pageOf<T>(node: z.ZodType<T>): z.ZodType<Page<T>> {
  return z.object({
    nodes: z.array(node),
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
  });
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

export interface Connection<T> {
  /** The selection for one page; `paging` is its `first` and `after` arguments. */
  select(paging: string): string;
  /** Finds the page in a pull request object. */
  page: z.ZodType<Page<T>>;
}

function connection<T>(field: string, selection: string, node: z.ZodType<T>, filter: string = ''): Connection<T> {
  return {
    select: (paging) => `${field}(${paging} ${filter}) { nodes { ${selection} } ${PAGE_INFO} }`,
    page: z.object({ [field]: pageOf(node) }).transform((pull) => pull[field] as Page<T>),
  };
}

const time = z.string().transform(Date.parse).pipe(z.number());

const ACTOR = '{ __typename login ... on User { databaseId } ... on Bot { databaseId } }';
const actor = z.object({ __typename: z.string(), login: z.string(), databaseId: z.number().nullish() }).nullable();
export type RawActor = z.infer<typeof actor>;

const REVIEWER = 'requestedReviewer { __typename ... on User { login databaseId } ... on Team { slug } }';
const reviewer = z
  .object({ login: z.string().optional(), databaseId: z.number().nullish(), slug: z.string().optional() })
  .nullish();
export type RawReviewer = z.infer<typeof reviewer>;

const MESSAGE = `id body lastEditedAt author ${ACTOR} editor ${ACTOR}`;
const message = z.object({
  id: z.string(),
  body: z.string(),
  lastEditedAt: time.nullable(),
  author: actor,
  editor: actor,
});
export type RawMessage = z.infer<typeof message>;

const EDITS = `id userContentEdits(first: 100) { nodes { editor ${ACTOR} } ${PAGE_INFO} }`;
const edits = z.object({ id: z.string(), userContentEdits: pageOf(z.object({ editor: actor })).nullable() });
export type RawEdits = z.infer<typeof edits>;
export const editHistories: Connection<RawEdits>[] = [
  connection('comments', EDITS, edits),
  connection('reviews', EDITS, edits),
];

const EVENT = `createdAt actor ${ACTOR}`;
const event = z.object({
  __typename: z.string(),
  createdAt: time,
  actor,
  label: z.object({ name: z.string() }).optional(),
  requestedReviewer: reviewer,
});
export type RawEvent = z.infer<typeof event>;

const CHECK = `__typename
  ... on StatusContext { context state targetUrl createdAt }
  ... on CheckRun { databaseId name status conclusion detailsUrl checkSuite { workflowRun { workflow { name } } } }`;
const check = z.discriminatedUnion('__typename', [
  z.object({
    __typename: z.literal('StatusContext'),
    context: z.string(),
    state: z.string(),
    targetUrl: z.string().nullable(),
    createdAt: time,
  }),
  z.object({
    __typename: z.literal('CheckRun'),
    databaseId: z.number(),
    name: z.string(),
    status: z.string(),
    conclusion: z.string().nullable(),
    detailsUrl: z.string().nullable(),
    checkSuite: z.object({ workflowRun: z.object({ workflow: z.object({ name: z.string() }) }).nullable() }),
  }),
]);
export type RawCheck = z.infer<typeof check>;

const lastCommit = z.object({
  commit: z.object({ oid: z.string(), statusCheckRollup: z.object({ contexts: pageOf(check) }).nullable() }),
});

const checks: Connection<RawCheck> = {
  select: (paging) => `headRefOid last: commits(last: 1) {
    nodes { commit { oid statusCheckRollup { contexts(${paging}) { nodes { ${CHECK} } ${PAGE_INFO} } } } }
  }`,
  page: z.object({ headRefOid: z.string(), last: z.object({ nodes: z.array(lastCommit) }) }).transform((pull) => {
    // Checks of any commit but the head say nothing about what would be merged.
    const head = pull.last.nodes.find(({ commit }) => commit.oid === pull.headRefOid);
    return head?.commit.statusCheckRollup?.contexts ?? { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };
  }),
};

export const connections = {
  labels: connection('labels', 'name', z.object({ name: z.string() })),
  files: connection('files', 'path changeType', z.object({ path: z.string(), changeType: z.string() })),
  commits: connection(
    'commits',
    'commit { messageHeadline }',
    z.object({ commit: z.object({ messageHeadline: z.string() }) }),
  ),
  requests: connection('reviewRequests', REVIEWER, z.object({ requestedReviewer: reviewer })),
  comments: connection(
    'comments',
    `${MESSAGE} databaseId createdAt`,
    message.extend({ databaseId: z.number(), createdAt: time }),
  ),
  reviews: connection(
    'reviews',
    `${MESSAGE} state submittedAt commit { oid }`,
    message.extend({
      state: z.enum(['APPROVED', 'CHANGES_REQUESTED', 'COMMENTED', 'DISMISSED', 'PENDING']),
      submittedAt: time.nullable(),
      commit: z.object({ oid: z.string() }).nullable(),
    }),
  ),
  timeline: connection(
    'timelineItems',
    `__typename
    ... on LabeledEvent { ${EVENT} label { name } }
    ... on UnlabeledEvent { ${EVENT} label { name } }
    ... on ReviewRequestedEvent { ${EVENT} ${REVIEWER} }
    ... on ReviewRequestRemovedEvent { ${EVENT} ${REVIEWER} }
    ... on BaseRefChangedEvent { ${EVENT} }
    ... on AutomaticBaseChangeSucceededEvent { ${EVENT} }
    ... on RemovedFromMergeQueueEvent { ${EVENT} }`,
    event,
    `itemTypes: [LABELED_EVENT UNLABELED_EVENT REVIEW_REQUESTED_EVENT REVIEW_REQUEST_REMOVED_EVENT
      BASE_REF_CHANGED_EVENT AUTOMATIC_BASE_CHANGE_SUCCEEDED_EVENT REMOVED_FROM_MERGE_QUEUE_EVENT]`,
  ),
  checks,
};

export const PULL_FIELDS = `id number title state isDraft updatedAt author ${ACTOR}
  baseRefName baseRef { target { oid } } headRefName headRefOid headRepository { nameWithOwner } isCrossRepository
  mergeable isMergeQueueEnabled isInMergeQueue changedFiles
  ${Object.values(connections)
    .map((part) => part.select('first: 100'))
    .join('\n')}`;

/** Loose, because each connection finds its own first page in it later. */
export const rawPull = z.looseObject({
  id: z.string(),
  number: z.number(),
  title: z.string(),
  state: z.enum(['OPEN', 'MERGED', 'CLOSED']),
  isDraft: z.boolean(),
  updatedAt: time,
  author: actor,
  baseRefName: z.string(),
  baseRef: z.object({ target: z.object({ oid: z.string() }) }).nullable(),
  headRefName: z.string(),
  headRefOid: z.string(),
  headRepository: z.object({ nameWithOwner: z.string() }).nullable(),
  isCrossRepository: z.boolean(),
  mergeable: z.string(),
  isMergeQueueEnabled: z.boolean(),
  isInMergeQueue: z.boolean(),
  changedFiles: z.number(),
});
export type RawPull = z.infer<typeof rawPull>;
