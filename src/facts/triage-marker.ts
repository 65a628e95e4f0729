import * as z from 'zod';
import { isOurs } from './actors.ts';
import type { Message } from './facts.ts';
import { readMarkerLine, withMarkerLine } from './marker-line.ts';

const marker = z.union([
  z.object({ mentioned: z.array(z.number()) }),
  z.object({ closing: z.enum(['landed', 'auto-close']) }),
]);

/** Says that something has been said, so that it is not said again. */
export type TriageMarker = z.infer<typeof marker>;

export function withTriageMarker(text: string, content: TriageMarker): string {
  return withMarkerLine(text, content);
}

/** The markers in comments that the bot wrote and nobody else edited. */
export function triageMarkers(comments: readonly Message[], botLogin: string): (TriageMarker & { at: number })[] {
  return comments.flatMap(({ author, editedByOthers, body, at }) => {
    const content = isOurs(author, botLogin) && !editedByOthers ? readMarkerLine(body, marker) : undefined;
    return content ? [{ ...content, at }] : [];
  });
}

/** The ids of those whom a comment of ours asked for a review. */
export function mentionedIn(body: string): number[] {
  const content = readMarkerLine(body, marker);
  return content && 'mentioned' in content ? content.mentioned : [];
}
