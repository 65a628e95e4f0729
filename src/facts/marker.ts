import * as z from 'zod';
import { readMarkerLine, withMarkerLine } from './marker-line.ts';

const marker = z.object({
  /** The node id of the comment or review that this reply answers. */
  answers: z.string(),
  state: z.enum(['waiting', 'queued', 'holding', 'merged', 'refused', 'done']),
  /** What that comment asked, and when, so that an edit into another command is noticed. */
  asks: z.string().optional(),
  at: z.number().optional(),
  /** The id of a caller whose replies are rationed, and how many answers this reply has given them. */
  guest: z.number().optional(),
  round: z.number().optional(),
  /** Merge calls that failed for a passing cause. */
  tries: z.number().optional(),
  /** GitHub would not arm auto-merge, so it is not asked again. */
  unarmable: z.boolean().optional(),
  /** The causes of which the caller has been notified, so that none is posted twice. */
  told: z.array(z.string()).optional(),
  /** A digest of what the evidence rested on when it was queued. */
  basis: z.string().optional(),
  /** Why no maintainer could merge, where only a command's evidence showed it. */
  bars: z.object({ head: z.string(), at: z.number(), kinds: z.array(z.string()) }).optional(),
});

/** What a reply remembers. It can end a command but never grants anything. */
export type Marker = z.infer<typeof marker>;

export function withMarker(text: string, content: Marker): string {
  return withMarkerLine(text, marker.parse(content));
}

export function readMarker(body: string): Marker | undefined {
  return readMarkerLine(body, marker);
}
