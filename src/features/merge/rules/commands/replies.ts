import type { Comment, Facts } from '../../../../facts/facts.ts';
import { type Marker, readMarker } from '../../../../facts/marker.ts';

export interface PostedReply {
  comment: Pick<Comment, 'nodeId' | 'body' | 'at' | 'editedByOthers'>;
  marker: Marker;
}

export interface Replies {
  /** By the node id of what they answer. */
  byCommand: Map<string, PostedReply>;
  /** Left by two runs at once, or by one that died between posting a reply anew and deleting the old one. */
  duplicates: Comment[];
}

/** In a marker's `told`: the merge is off. */
export const ENDED = 'ended';

function rankOf({ told = [] }: Marker): number {
  return told.includes(ENDED) ? Number.MAX_SAFE_INTEGER : told.length;
}

/** Of several replies to one command, oldest first, the one that stays comes first: the earliest that told the most. */
export function byPrecedence<T extends { marker: Marker }>(replies: readonly T[]): T[] {
  return replies.toSorted((one, other) => rankOf(other.marker) - rankOf(one.marker));
}

export function readReplies({ pull, botLogin }: Pick<Facts, 'pull' | 'botLogin'>): Replies {
  const replies: Replies = { byCommand: new Map(), duplicates: [] };
  const posted = pull.comments
    .toSorted((one, other) => one.id - other.id)
    .flatMap((comment) => {
      const marker = comment.author?.login === botLogin ? readMarker(comment.body) : undefined;
      return marker ? [{ comment, marker }] : [];
    });
  for (const { comment, marker } of byPrecedence(posted)) {
    if (!replies.byCommand.has(marker.answers)) replies.byCommand.set(marker.answers, { comment, marker });
    else if (!comment.editedByOthers) replies.duplicates.push(comment);
  }
  return replies;
}

/** A reply that someone else edited is not believed; ending its command is the safe reading. */
export function isFinal({ comment, marker }: PostedReply): boolean {
  return comment.editedByOthers || ['merged', 'refused', 'done'].includes(marker.state);
}

/** The first replies had no `asks`, and all of them answered a merge command. */
export function isAboutMerging({ marker }: PostedReply): boolean {
  return marker.asks?.startsWith('merge') ?? true;
}
