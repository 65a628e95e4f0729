import type { Session } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import { longestWait, mayAwaitAnswer } from '../../features/merge/index.ts';
import { HOUR } from '../../github/client/budget.ts';
import { type ClosedTalk, listRecentTalk, searchTalkOf, type Talk } from '../../github/lists/list-talk.ts';

/** A command that has lapsed is still told so. */
const MARGIN_MS = 7 * 24 * HOUR;
/** So that a closed pull request that cannot be settled is not read for ever. */
const CLOSED_FOR_MS = 7 * 24 * HOUR;
const MOST_COMMENT_PAGES = 20;
const MOST_SEARCH_PAGES = 10;
const SHARE_OF_QUOTA = 0.01;

function awaitsAnswer({ config, repository }: Session, { remarks }: Talk): boolean {
  const comments = remarks.map((remark) => ({ ...remark, isOurs: remark.by === repository.botLogin }));
  return mayAwaitAnswer(comments, config);
}

/** The same question, of a pull request that has been read. */
export function hasWaitingCommand({ pull, config, botLogin }: Pick<Facts, 'pull' | 'config' | 'botLogin'>): boolean {
  const comments = [...pull.comments, ...pull.reviews].map(({ nodeId, body, author, at, editedAt }) => ({
    nodeId,
    body,
    isOurs: author?.login === botLogin,
    updatedAt: editedAt ?? at,
  }));
  return config.merge.enabled && mayAwaitAnswer(comments, config);
}

/** Those whose reply a crash after the merge, or a lost event, may have left missing or out of date. */
export function closedWithLooseEnds(session: Session, closed: readonly ClosedTalk[]): number[] {
  const { botLogin } = session.repository;
  const since = session.client.githubTime - CLOSED_FOR_MS;
  function wasMergedSilently({ mergedBy, remarks }: ClosedTalk): boolean {
    return mergedBy === botLogin && !remarks.some(({ by }) => by === botLogin);
  }
  return closed
    .filter((talk) => (talk.closedAt ?? 0) >= since && (awaitsAnswer(session, talk) || wasMergedSilently(talk)))
    .map(({ number }) => number);
}

/** Pull requests that may hold a command with no final answer, in batches as they are found. */
export async function* findCommands(session: Session): AsyncGenerator<number[]> {
  const { client, repository } = session;
  function pagesOf(most: number): number {
    const limit = client.budget.quotaOf('graphql', client.githubTime)?.limit ?? Infinity;
    return Math.min(most, Math.ceil(limit * SHARE_OF_QUOTA));
  }
  function waitingIn(talks: Talk[]): number[] {
    return talks.filter((talk) => awaitsAnswer(session, talk)).map(({ number }) => number);
  }
  const since = client.githubTime - longestWait(session) - MARGIN_MS;
  const { talks, isComplete } = await listRecentTalk(client, since, pagesOf(MOST_COMMENT_PAGES));
  yield waitingIn(talks);
  // In a busy repository the comments reach back a day or so. What has waited longer has a reply of ours to search for.
  if (!isComplete) yield waitingIn(await searchTalkOf(client, repository.botLogin, pagesOf(MOST_SEARCH_PAGES)));
}
