import type { Account, Check, Message, Reviewer, TimelineEvent } from '../rules/facts.ts';
import type { RawActor, RawCheck, RawEdits, RawEvent, RawMessage, RawReviewer } from './pull-schema.ts';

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
    revisions: [],
  };
}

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
      return [{ ...common, kind: 'left-queue', reason: undefined }];
    default:
      return [{ ...common, kind: 'base-changed' }];
  }
}

const RESULTS: Record<string, Check['result']> = {
  SUCCESS: 'success',
  NEUTRAL: 'skipped',
  SKIPPED: 'skipped',
  PENDING: 'pending',
  EXPECTED: 'pending',
};

export function toCheck(raw: RawCheck): Check {
  if (raw.__typename === 'StatusContext') {
    const result = RESULTS[raw.state] ?? 'failure';
    return {
      name: raw.context,
      workflow: undefined,
      order: raw.createdAt,
      result,
      url: raw.targetUrl ?? undefined,
      creator: null,
      description: undefined,
      at: raw.createdAt,
    };
  }
  return {
    name: raw.name,
    workflow: raw.checkSuite.workflowRun?.workflow.name ?? '',
    order: raw.databaseId,
    result: raw.status === 'COMPLETED' ? (RESULTS[raw.conclusion ?? ''] ?? 'failure') : 'pending',
    url: raw.detailsUrl ?? undefined,
    creator: null,
    description: undefined,
    at: undefined,
  };
}
