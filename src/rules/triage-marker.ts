import { z } from 'zod';
import { isOurs } from './actors.ts';
import type { Message } from './facts.ts';

const marker = z.union([
  z.object({ mentioned: z.array(z.number()) }),
  z.object({ closing: z.enum(['landed', 'auto-close']) }),
]);

/** Says that something has been said, so that it is not said again. */
export type TriageMarker = z.infer<typeof marker>;

export function withTriageMarker(text: string, content: TriageMarker): string {
  return `${text}\n\n<!-- upkeep:v1 ${JSON.stringify(content)} -->`;
}

function read(body: string): TriageMarker | undefined {
  const json = /\n<!-- upkeep:v1 (\{[^\n]*\}) -->\s*$/.exec(body)?.[1];
  try {
    return json === undefined ? undefined : marker.safeParse(JSON.parse(json)).data;
  } catch {
    return undefined;
  }
}

/** The markers in comments that the bot wrote and nobody else edited. */
export function triageMarkers(comments: readonly Message[], botLogin: string): (TriageMarker & { at: number })[] {
  return comments.flatMap(({ author, editedByOthers, body, at }) => {
    const content = isOurs(author, botLogin) && !editedByOthers ? read(body) : undefined;
    return content ? [{ ...content, at }] : [];
  });
}
