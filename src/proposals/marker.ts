import { z } from 'zod';

const marker = z
  .object({
    /** On a pull request. `withdrawn` says that upkeep closed it, which declines nothing. */
    update: z.object({ to: z.string(), withdrawn: z.boolean().optional() }),
    /** On a part of the dashboard. */
    dashboard: z.looseObject({ format: z.number() }),
    /** On a comment that mentions people: `package@version` for each failure that it told of. */
    failures: z.array(z.string()),
  })
  .partial();

export type ProposalMarker = z.infer<typeof marker>;

// Only the last line counts, so that quoted text cannot pose as a marker.
const LAST_LINE = /\n<!-- upkeep:v1 (\{[^\n]*\}) -->\s*$/;

/** Replaces the marker that the text has, if any. */
export function withProposalMarker(text: string, content: ProposalMarker): string {
  const json = JSON.stringify(content).replaceAll('>', '\\u003e');
  return `${text.replace(LAST_LINE, '').trimEnd()}\n\n<!-- upkeep:v1 ${json} -->`;
}

export function readProposalMarker(body: string): ProposalMarker {
  try {
    return marker.parse(JSON.parse(LAST_LINE.exec(body)?.[1] ?? '{}'));
  } catch {
    return {};
  }
}
