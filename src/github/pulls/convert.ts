import type {
  Account,
  ChangedFile,
  CiResult,
  Commit,
  Message,
  Pull,
  Reviewer,
  Run,
  TestMerge,
  TimelineEvent,
  WorkflowRun,
} from '../../facts/facts.ts';
import type {
  RawActor,
  RawCiResult,
  RawCommit,
  RawEdits,
  RawEvent,
  RawMessage,
  RawPull,
  RawReviewer,
  RawSuite,
} from './pull-schema.ts';

export function toAccount(actor: RawActor): Account | null {
  if (!actor?.databaseId || actor.login === 'ghost') return null;
  const isBot = actor.__typename === 'Bot';
  // GraphQL drops the suffix, which would let the user `x` pass for the app `x[bot]`.
  const login = isBot && !actor.login.endsWith('[bot]') ? `${actor.login}[bot]` : actor.login;
  return { id: actor.databaseId, login, isBot };
}

export function toReviewers(raw: RawReviewer): Reviewer[] {
  if (raw?.slug) return [{ kind: 'team', slug: raw.slug }];
  return raw?.login && raw.databaseId ? [{ kind: 'user', login: raw.login, id: raw.databaseId }] : [];
}

function toRevisions(raw: RawMessage, at: number, history: RawEdits | undefined): Message['revisions'] {
  if (raw.lastEditedAt === null) return [];
  const edits = history?.userContentEdits;
  if (!edits || edits.nodes.length === 0 || edits.pageInfo.hasNextPage) {
    return [
      { at, body: undefined },
      { at: raw.lastEditedAt, body: raw.body },
    ];
  }
  // Newest first, and despite its name `diff` is the whole text.
  return edits.nodes
    .map(({ editedAt, deletedAt, diff }) => ({
      at: editedAt,
      body: deletedAt === null ? (diff ?? undefined) : undefined,
    }))
    .reverse();
}

/** Without a `history`, only the latest editor is known. */
export function toMessage(raw: RawMessage, at: number, history: RawEdits | undefined): Message {
  const author = toAccount(raw.author);
  const edits = history?.userContentEdits;
  const editors = raw.lastEditedAt === null ? [] : [raw.editor, ...(edits?.nodes.map((edit) => edit.editor) ?? [])];
  const editedByOthers =
    edits?.pageInfo.hasNextPage === true || editors.some((editor) => toAccount(editor)?.id !== author?.id);
  return {
    nodeId: raw.id,
    author,
    body: raw.body,
    at,
    editedAt: raw.lastEditedAt ?? undefined,
    editedByOthers,
    revisions: toRevisions(raw, at, history),
  };
}

const PLAIN_EVENTS = {
  BaseRefChangedEvent: 'base-changed',
  AutomaticBaseChangeSucceededEvent: 'base-changed',
  ReadyForReviewEvent: 'ready',
  ConvertToDraftEvent: 'drafted',
  HeadRefForcePushedEvent: 'force-pushed',
  ClosedEvent: 'closed',
  ReopenedEvent: 'reopened',
  CrossReferencedEvent: 'cross-referenced',
  AssignedEvent: 'attended',
  MilestonedEvent: 'attended',
  RenamedTitleEvent: 'attended',
  AddedToMergeQueueEvent: 'joined-queue',
  AutoMergeEnabledEvent: 'auto-merge-enabled',
  AutoSquashEnabledEvent: 'auto-merge-enabled',
  AutoRebaseEnabledEvent: 'auto-merge-enabled',
} as const;

export function toEvents(raw: RawEvent): TimelineEvent[] {
  const common = { at: raw.createdAt, actor: toAccount(raw.actor) };
  switch (raw.__typename) {
    case 'LabeledEvent':
    case 'UnlabeledEvent': {
      const kind = raw.__typename === 'LabeledEvent' ? 'labeled' : 'unlabeled';
      return raw.label ? [{ ...common, kind, label: raw.label.name }] : [];
    }
    case 'ReviewRequestedEvent':
    case 'ReviewRequestRemovedEvent': {
      const kind = raw.__typename === 'ReviewRequestedEvent' ? 'requested' : 'unrequested';
      return toReviewers(raw.requestedReviewer).map((reviewer) => ({ ...common, kind, reviewer }));
    }
    case 'RemovedFromMergeQueueEvent':
      return [{ ...common, kind: 'left-queue', reason: raw.reason ?? undefined }];
    case 'AutoMergeDisabledEvent':
      return [{ ...common, kind: 'auto-merge-disabled', reason: raw.reason ?? undefined }];
    case 'CommentDeletedEvent':
      return [{ ...common, kind: 'comment-deleted', author: toAccount(raw.deletedCommentAuthor ?? null) }];
    case 'ReviewDismissedEvent': {
      const reviewId = raw.review?.fullDatabaseId ?? undefined;
      return [{ ...common, kind: 'review-dismissed', reviewId, previousState: raw.previousReviewState }];
    }
    default:
      return [{ ...common, kind: PLAIN_EVENTS[raw.__typename] }];
  }
}

const CHANGES: Record<string, ChangedFile['change']> = {
  added: 'added',
  copied: 'added',
  deleted: 'deleted',
  removed: 'deleted',
  renamed: 'renamed',
};

/** `status` is GraphQL's word or REST's. */
export function toFile(path: string, status: string, previousPath?: string): ChangedFile {
  const change = CHANGES[status.toLowerCase()] ?? 'modified';
  return change === 'renamed' && previousPath !== undefined ? { path, change, previousPath } : { path, change };
}

/** GitHub's own headline is cut at about 70 characters, so the subject is taken from the message. */
export function toCommit({ oid, message, committedDate, author, committer }: RawCommit): Commit {
  const people = [author, committer].map((person) => ({ name: person?.name ?? '', email: person?.email ?? '' }));
  return {
    oid,
    subject: message.split(/\r?\n/, 1)[0] ?? '',
    message,
    at: committedDate,
    people,
    authorId: author?.user?.databaseId,
  };
}

export function toMergeability(raw: RawPull): Pick<Pull, 'conflicts' | 'testMerge'> {
  return {
    conflicts: raw.mergeable === 'UNKNOWN' ? undefined : raw.mergeable === 'CONFLICTING',
    testMerge: toTestMerge(raw),
  };
}

function toTestMerge({ potentialMergeCommit: merge, headRefOid }: RawPull): TestMerge | undefined {
  const [base, head] = merge?.parents.nodes ?? [];
  if (!merge || !base || head?.oid !== headRefOid) return undefined;
  return { commit: merge.oid, tree: merge.tree.oid, base: { commit: base.oid, tree: base.tree.oid } };
}

const RESULTS: Record<string, CiResult['result']> = {
  SUCCESS: 'success',
  NEUTRAL: 'skipped',
  SKIPPED: 'skipped',
  PENDING: 'pending',
  EXPECTED: 'pending',
  ACTION_REQUIRED: 'pending',
};

const DETAILS: Record<string, CiResult['detail']> = {
  CANCELLED: 'cancelled',
  NEUTRAL: 'neutral',
  ACTION_REQUIRED: 'needs-approval',
};

function toOutcome({
  status,
  conclusion,
}: Pick<RawSuite, 'status' | 'conclusion'>): Pick<CiResult, 'result' | 'detail'> {
  if (status !== 'COMPLETED') return { result: 'pending' };
  return { result: RESULTS[conclusion ?? ''] ?? 'failure', detail: DETAILS[conclusion ?? ''] };
}

function toRun({ databaseId, workflowRun }: Pick<RawSuite, 'databaseId' | 'workflowRun'>): Run {
  return { suite: databaseId, workflowId: workflowRun?.workflow.databaseId, event: workflowRun?.event };
}

/** GitHub makes a suite for every installed app, and most stay queued for ever. Only Actions' mean anything. */
export function toWorkflowRuns(raw: RawSuite): WorkflowRun[] {
  if (!raw.workflowRun) return [];
  const { name } = raw.workflowRun.workflow;
  const { databaseId: order, url, createdAt, updatedAt: at } = raw;
  const unknown = { creator: null, description: undefined };
  return [{ ...unknown, ...toOutcome(raw), name, workflow: name, order, url, createdAt, at, run: toRun(raw) }];
}

export function toCiResult(raw: RawCiResult): CiResult {
  if (raw.__typename === 'StatusContext') {
    const result = RESULTS[raw.state] ?? 'failure';
    return {
      name: raw.context,
      workflow: undefined,
      order: raw.createdAt,
      result,
      url: raw.targetUrl ?? undefined,
      creator: toAccount(raw.creator),
      description: raw.description ?? undefined,
      at: raw.createdAt,
    };
  }
  const { app } = raw.checkSuite;
  return {
    name: raw.name,
    workflow: raw.checkSuite.workflowRun?.workflow.name ?? '',
    order: raw.databaseId,
    ...toOutcome(raw),
    run: toRun(raw.checkSuite),
    url: raw.detailsUrl ?? undefined,
    creator: app?.databaseId ? { id: app.databaseId, login: `${app.slug}[bot]`, isBot: true } : null,
    description: raw.title ?? undefined,
    at: raw.completedAt ?? raw.startedAt ?? undefined,
  };
}
