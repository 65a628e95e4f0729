import * as z from 'zod';
import { readMarkerLine, withMarkerLine } from '../../../facts/marker-line.ts';

const marker = z
  .object({
    /** On a pull request. `withdrawn` says that upkeep closed it, which declines nothing. */
    update: z.object({
      to: z.string(),
      withdrawn: z.boolean().optional(),
      /** Present if it is the higher of the two, as after a renumbering. */
      from: z.string().optional(),
      /** For a package that follows a branch: when this was proposed, in ISO 8601. */
      snapshotAt: z.string().optional(),
    }),
    /** On a part of the dashboard. */
    dashboard: z.looseObject({ format: z.number() }),
    /** On a comment that mentions people: `package@version` for each failure that it told of. */
    failures: z.array(z.string()),
  })
  .partial();

export type ProposalMarker = z.infer<typeof marker>;

/** Replaces the marker that the text has, if any. */
export function withProposalMarker(text: string, content: ProposalMarker): string {
  return withMarkerLine(text, content);
}

export function readProposalMarker(body: string): ProposalMarker {
  return readMarkerLine(body, marker) ?? {};
}
