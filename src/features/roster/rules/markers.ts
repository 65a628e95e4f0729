import * as z from 'zod';
import { readMarkerLine, withMarkerLine } from '../../../facts/marker-line.ts';

const marker = z
  .object({
    /** On the sync's pull request. `withdrawn` says that upkeep closed it, which declines nothing. */
    teamSync: z.object({ digest: z.string(), withdrawn: z.boolean().optional() }),
    /** On the report. It can withhold an invitation, and nothing else. */
    roster: z.object({
      /** Those who have been invited or in the team; see `packIds`. */
      seen: z.string().regex(/^[0-9a-z.]*$/),
      /** When invitations were last sent, and how many. */
      sent: z.array(z.tuple([z.number(), z.number()])),
    }),
  })
  .partial();

export type RosterMarker = z.infer<typeof marker>;

export function withRosterMarker(text: string, content: RosterMarker): string {
  return withMarkerLine(text, content);
}

export function readRosterMarker(body: string): RosterMarker {
  return readMarkerLine(body, marker) ?? {};
}

/** The gaps between the sorted ids in base 36, so that thousands fit in an issue. */
export function packIds(ids: Iterable<number>): string {
  const rising = [...ids].sort((one, other) => one - other);
  return rising.map((id, index) => (id - (rising[index - 1] ?? 0)).toString(36)).join('.');
}

export function unpackIds(packed: string): number[] {
  const ids: number[] = [];
  for (const gap of packed.match(/\w+/g) ?? []) ids.push((ids.at(-1) ?? 0) + Number.parseInt(gap, 36));
  return ids;
}
