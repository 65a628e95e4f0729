import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod';
import { type ProposalMarker, readProposalMarker } from '../proposals/marker.ts';

const FORMAT = 1;
const LARGEST_DATA = 16 * 1024 * 1024;

/** From the most to the least in need of a person. */
export const STATUSES = ['failed', 'open', 'declined', 'skipped', 'waiting'] as const;

const entry = z.object({
  name: z.string(),
  /** `open`: a pull request proposes it. `waiting`: a cap left it for a later run. */
  status: z.enum(STATUSES),
  from: z.string().nullable(),
  /** Absent where no newer version is known. */
  to: z.string().optional(),
  /** Logins as the maintainer list has them. */
  maintainers: z.array(z.string()),
  pull: z.int32().optional(),
  /** Untrusted text, as is `log`. */
  reason: z.string().optional(),
  log: z.string().optional(),
  /** Upstream did not answer, which may pass by itself. */
  isOutage: z.boolean().optional(),
});

/** One package that is not simply up to date. */
export type Entry = z.infer<typeof entry>;

const stored = z.object({
  format: z.literal(FORMAT),
  shard: z.object({ index: z.number(), count: z.number() }),
  /** The package that the next run starts with. */
  next: z.string().optional(),
  /** How many entries did not fit. */
  omitted: z.number(),
  entries: z.string(),
});

/** What one shard knows. */
export type Part = Omit<z.infer<typeof stored>, 'format' | 'entries'> & { entries: Entry[] };

/** Compressed, as a body holds 65,536 characters and a large repository has thousands of entries. */
export function markerOf({ shard, next, omitted, entries }: Part): ProposalMarker {
  const packed = deflateRawSync(JSON.stringify(z.array(entry).parse(entries))).toString('base64');
  return { dashboard: { format: FORMAT, shard, next, omitted, entries: packed } };
}

/** Undefined for a text without data, with damaged data, or with data of another format. */
export function readPart(body: string): Part | undefined {
  try {
    const { format: _format, entries, ...rest } = stored.parse(readProposalMarker(body).dashboard);
    const json = inflateRawSync(Buffer.from(entries, 'base64'), { maxOutputLength: LARGEST_DATA });
    return { ...rest, entries: z.array(entry).parse(JSON.parse(json.toString())) };
  } catch {
    return undefined;
  }
}

/** The marker of a dashboard whose data is in its comments. */
export const NO_DATA: ProposalMarker = { dashboard: { format: FORMAT } };

/** Every dashboard says this, so that a search finds it whatever its title has become. */
export const SIGNATURE = 'upkeep rewrites this list on each update sweep';
