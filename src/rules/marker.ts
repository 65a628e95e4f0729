import { z } from 'zod';

const marker = z.object({
  /** The node id of the comment or review that this reply answers. */
  answers: z.string(),
  state: z.enum(['waiting', 'queued', 'merged', 'refused']),
});

/** What a reply remembers. It can end a command but never grants anything. */
export type Marker = z.infer<typeof marker>;

export function withMarker(text: string, content: Marker): string {
  return `${text}\n\n<!-- upkeep:v1 ${JSON.stringify(content)} -->`;
}

/** Only the last line counts, so that quoted text from a pull request cannot pose as a marker. */
export function readMarker(body: string): Marker | undefined {
  const json = /\n<!-- upkeep:v1 (\{[^\n]*\}) -->\s*$/.exec(body)?.[1];
  try {
    return json === undefined ? undefined : marker.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
