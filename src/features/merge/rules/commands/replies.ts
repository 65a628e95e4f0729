import type { Comment, Facts } from '../../../../facts/facts.ts';
import { type Marker, readMarker } from '../../../../facts/marker.ts';

export interface PostedReply {
  comment: Pick<Comment, 'nodeId' | 'body' | 'at' | 'editedByOthers'>;
  marker: Marker;
}

export interface Replies {
  /** By the node id of what they answer. */
  byCommand: Map<string, PostedReply>;
  /** Left by two runs at once. The earliest reply is the one that stays. */
  duplicates: Comment[];
}

export function readReplies({ pull, botLogin }: Pick<Facts, 'pull' | 'botLogin'>): Replies {
  const replies: Replies = { byCommand: new Map(), duplicates: [] };
  for (const comment of pull.comments.toSorted((one, other) => one.id - other.id)) {
    const marker = comment.author?.login === botLogin ? readMarker(comment.body) : undefined;
    if (!marker) continue;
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
