import * as z from 'zod';
import { optional } from '../client/optional.ts';
import { RULE_FIELDS } from './branch-rules.ts';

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

export const time = z.string().transform(Date.parse).pipe(z.number());

export const ACTOR = '{ __typename login ... on User { databaseId } ... on Bot { databaseId } }';
export const actor = z
  .object({ __typename: z.string(), login: z.string(), databaseId: z.number().nullish() })
  .nullable();
export type RawActor = z.infer<typeof actor>;

// A team is withheld from a token that may not read the organization's members.
const REVIEWER = optional('requestedReviewer { __typename ... on User { login databaseId } ... on Team { slug } }');
const reviewer = z
  .object({ login: z.string().optional(), databaseId: z.number().nullish(), slug: z.string().optional() })
  .nullish();
export type RawReviewer = z.infer<typeof reviewer>;

/** A review's `databaseId` is marked for removal. Its successor comes as a string. */
const fullId = z.union([z.string().regex(/^\d+$/).transform(Number), z.number()]);

const MESSAGE = `id body lastEditedAt author ${ACTOR} editor ${ACTOR}`;
const message = z.object({
  id: z.string(),
  body: z.string(),
  lastEditedAt: time.nullable(),
  author: actor,
  editor: actor,
});
export type RawMessage = z.infer<typeof message>;

const EDITS = `id userContentEdits(first: 100) { nodes { editedAt deletedAt diff editor ${ACTOR} } ${PAGE_INFO} }`;
const edit = z.object({ editedAt: time, deletedAt: time.nullable(), diff: z.string().nullable(), editor: actor });
const edits = z.object({ id: z.string(), userContentEdits: pageOf(edit).nullable() });
export type RawEdits = z.infer<typeof edits>;
export const editHistory = { selection: EDITS, shape: edits };
export const editHistories: Connection<RawEdits>[] = [
  connection('comments', EDITS, edits),
  connection('reviews', EDITS, edits),
];

const EVENT = `createdAt actor ${ACTOR}`;
const EVENT_DETAILS = {
  LabeledEvent: 'label { name }',
  UnlabeledEvent: 'label { name }',
  ReviewRequestedEvent: REVIEWER,
  ReviewRequestRemovedEvent: REVIEWER,
  BaseRefChangedEvent: '',
  AutomaticBaseChangeSucceededEvent: '',
  ReadyForReviewEvent: '',
  ConvertToDraftEvent: '',
  HeadRefForcePushedEvent: '',
  ClosedEvent: '',
  ReopenedEvent: '',
  CrossReferencedEvent: '',
  AssignedEvent: '',
  MilestonedEvent: '',
  RenamedTitleEvent: '',
  CommentDeletedEvent: `deletedCommentAuthor ${ACTOR}`,
  ReviewDismissedEvent: 'previousReviewState review { fullDatabaseId }',
  AutoMergeEnabledEvent: '',
  AutoSquashEnabledEvent: '',
  AutoRebaseEnabledEvent: '',
  AutoMergeDisabledEvent: 'reason',
  AddedToMergeQueueEvent: '',
  RemovedFromMergeQueueEvent: 'reason',
};
const EVENT_TYPES = Object.keys(EVENT_DETAILS) as (keyof typeof EVENT_DETAILS)[];

function itemTypeOf(type: string): string {
  return type.replace(/\B[A-Z]/g, '_$&').toUpperCase();
}

const event = z.object({
  __typename: z.enum(EVENT_TYPES),
  createdAt: time,
  actor,
  label: z.object({ name: z.string() }).optional(),
  requestedReviewer: reviewer,
  deletedCommentAuthor: actor.optional(),
  reason: z.string().nullish(),
  previousReviewState: z.string().optional(),
  review: z.object({ fullDatabaseId: fullId.nullable() }).nullish(),
});
export type RawEvent = z.infer<typeof event>;

const RUN = 'workflowRun { event workflow { databaseId name } }';
const inSuite = z.object({
  databaseId: z.number(),
  workflowRun: z
    .object({ event: z.string(), workflow: z.object({ databaseId: z.number(), name: z.string() }) })
    .nullable(),
});

const SUITE = `databaseId status conclusion createdAt updatedAt ${optional('url')} ${RUN}`;
const suite = inSuite.extend({
  status: z.string(),
  conclusion: z.string().nullable(),
  url: z.string().optional().catch(undefined),
  createdAt: time,
  updatedAt: time,
});
export type RawSuite = z.infer<typeof suite>;

const CHECK = `__typename
  ... on StatusContext { context state createdAt ${optional('targetUrl', 'description', `creator ${ACTOR}`)} }
  ... on CheckRun {
    databaseId name status conclusion startedAt completedAt ${optional('detailsUrl', 'title')}
    checkSuite { databaseId ${optional('app { slug databaseId }')} ${RUN} }
  }`;
const check = z.discriminatedUnion('__typename', [
  z.object({
    __typename: z.literal('StatusContext'),
    context: z.string(),
    state: z.string(),
    targetUrl: z.string().nullable().catch(null),
    createdAt: time,
    description: z.string().nullable().catch(null),
    creator: actor.catch(null),
  }),
  z.object({
    __typename: z.literal('CheckRun'),
    databaseId: z.number(),
    name: z.string(),
    status: z.string(),
    conclusion: z.string().nullable(),
    detailsUrl: z.string().nullable().catch(null),
    title: z.string().nullable().catch(null),
    startedAt: time.nullable(),
    completedAt: time.nullable(),
    checkSuite: inSuite.extend({
      app: z.object({ slug: z.string(), databaseId: z.number().nullable() }).nullable().catch(null),
    }),
  }),
]);
export type RawCiResult = z.infer<typeof check>;

const gitActor = z
  .object({
    name: z.string().nullable(),
    email: z.string().nullable(),
    user: z.object({ databaseId: z.number() }).nullish().catch(undefined),
  })
  .nullable();
const commit = z.object({
  oid: z.string(),
  message: z.string(),
  committedDate: time.catch(0),
  author: gitActor,
  committer: gitActor,
});
export type RawCommit = z.infer<typeof commit>;

function inHead(selection: string): string {
  return `headRefOid last: commits(last: 1) { nodes { commit { oid ${selection} } } }`;
}

/** A list of the head commit. Checks of any other commit say nothing about what would be merged. */
function ofHead<T>(select: (paging: string) => string, list: z.ZodType<Page<T> | undefined>): Connection<T> {
  const last = z.object({ nodes: z.array(z.object({ commit: z.looseObject({ oid: z.string() }) })) });
  return {
    select: (paging) => inHead(select(paging)),
    page: z
      .object({ headRefOid: z.string(), last })
      .transform((pull): unknown => pull.last.nodes.find(({ commit }) => commit.oid === pull.headRefOid)?.commit)
      .pipe(list.optional())
      .transform((page) => page ?? { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } }),
  };
}

function checksOfCommit(paging: string): string {
  return `statusCheckRollup { contexts(${paging}) { nodes { ${CHECK} } ${PAGE_INFO} } }`;
}

const checks = ofHead(
  checksOfCommit,
  z
    .object({ statusCheckRollup: z.object({ contexts: pageOf(check) }).nullable() })
    .transform((commit) => commit.statusCheckRollup?.contexts),
);

const suitesOfCommit = connection('checkSuites', SUITE, suite);

const requests = connection('reviewRequests', REVIEWER, z.object({ requestedReviewer: reviewer }).catch({}));

const ofPull = {
  labels: connection('labels', 'name', z.object({ name: z.string() })),
  files: connection('files', 'path changeType', z.object({ path: z.string(), changeType: z.string() })),
  commits: connection(
    'commits',
    `commit { oid message ${optional('committedDate')} author { name email ${optional('user { databaseId }')} } committer { name email } }`,
    z.object({ commit }),
  ),
  requests: {
    select: (paging: string): string => optional(requests.select(paging)),
    page: requests.page.catch({ nodes: [{}], pageInfo: { hasNextPage: false, endCursor: null } }),
  },
  comments: connection(
    'comments',
    `${MESSAGE} databaseId createdAt`,
    message.extend({ databaseId: z.number(), createdAt: time }),
  ),
  reviews: connection(
    'reviews',
    `${MESSAGE} fullDatabaseId state submittedAt commit { oid }`,
    message
      .extend({
        fullDatabaseId: fullId,
        state: z.enum(['APPROVED', 'CHANGES_REQUESTED', 'COMMENTED', 'DISMISSED', 'PENDING']),
        submittedAt: time.nullable(),
        commit: z.object({ oid: z.string() }).nullable(),
      })
      .transform(({ fullDatabaseId, ...review }) => ({ ...review, databaseId: fullDatabaseId })),
  ),
  timeline: connection(
    'timelineItems',
    `__typename ${EVENT_TYPES.map((type) => `... on ${type} { ${EVENT} ${EVENT_DETAILS[type]} }`).join('\n')}`,
    event,
    `itemTypes: [${EVENT_TYPES.map(itemTypeOf).join(' ')}]`,
  ),
};

export const connections = { ...ofPull, checks, suites: ofHead(suitesOfCommit.select, suitesOfCommit.page) };

const FIRST_PAGE = 'first: 100';

export const MERGEABILITY = optional(
  'mergeable',
  'potentialMergeCommit { oid tree { oid } parents(first: 2) { nodes { oid tree { oid } } } }',
);

export const PULL_FIELDS = `id number title body state isDraft updatedAt lastEditedAt author ${ACTOR} editor ${ACTOR}
  baseRefName baseRef { target { oid } } headRefName headRefOid isCrossRepository
  ${MERGEABILITY} isMergeQueueEnabled isInMergeQueue changedFiles autoMergeRequest { enabledAt enabledBy ${ACTOR} }
  ${optional('createdAt', 'locked', 'authorAssociation', 'headRepository { nameWithOwner }')}
  ${optional('closedAt', `mergedBy ${ACTOR}`)} mergeQueueEntry { enqueuer ${ACTOR} }
  ${RULE_FIELDS}
  ${inHead(`${optional('parents(first: 2) { nodes { oid } }')} ${checksOfCommit(FIRST_PAGE)} ${suitesOfCommit.select(FIRST_PAGE)}`)}
  ${Object.values(ofPull)
    .map((part) => part.select(FIRST_PAGE))
    .join('\n')}`;

const commitWithTree = z.object({ oid: z.string(), tree: z.object({ oid: z.string() }) });

const commitWithParents = z.looseObject({
  oid: z.string(),
  parents: z
    .object({ nodes: z.array(z.object({ oid: z.string() })) })
    .optional()
    .catch(undefined),
});

/** Loose, because each connection finds its own first page in it later. */
export const rawPull = z.looseObject({
  id: z.string(),
  number: z.number(),
  title: z.string(),
  state: z.enum(['OPEN', 'MERGED', 'CLOSED']),
  isDraft: z.boolean(),
  locked: z.boolean().catch(false),
  body: z.string(),
  createdAt: time.optional().catch(undefined),
  updatedAt: time,
  lastEditedAt: time.nullable(),
  editor: actor,
  authorAssociation: z.string().catch(''),
  author: actor,
  baseRefName: z.string(),
  baseRef: z.object({ target: z.object({ oid: z.string() }) }).nullable(),
  headRefName: z.string(),
  headRefOid: z.string(),
  headRepository: z.object({ nameWithOwner: z.string() }).nullable().catch(null),
  isCrossRepository: z.boolean(),
  mergeable: z.string().catch('UNKNOWN'),
  isMergeQueueEnabled: z.boolean(),
  isInMergeQueue: z.boolean(),
  changedFiles: z.number(),
  closedAt: time.nullable().catch(null),
  mergedBy: actor.catch(null),
  last: z.object({ nodes: z.array(z.object({ commit: commitWithParents })) }),
  mergeQueueEntry: z.object({ enqueuer: actor }).nullable(),
  autoMergeRequest: z.object({ enabledAt: time.nullable(), enabledBy: actor }).nullable(),
  potentialMergeCommit: commitWithTree
    .extend({ parents: z.object({ nodes: z.array(commitWithTree) }) })
    .nullable()
    .catch(null),
});
export type RawPull = z.infer<typeof rawPull>;
