import * as z from 'zod';

// A hand-over is a folder: an index, and one file for each package. Whoever reads it believes none of it.

export const FORMAT = 1;
export const INDEX_FILE = 'index.json';
export const RESULT_FILE = /^package-.*\.json$/;
export const LARGEST_INDEX = 4096;
export const LARGEST_RESULT_MIB = 24;
export const LARGEST_RESULT: number = LARGEST_RESULT_MIB * 1024 * 1024;
export const LONGEST_PHRASE = 300;
export const LONGEST_LOG = 4000;
export const MOST_CLAIMS = 40;
const MOST_FILES = 1000;
const LONGEST_PATH = 1024;

/** Counts first, so that a huge list of faulty items is one fault. */
function listOf<Item extends z.ZodType>(item: Item, most: number): z.ZodType<z.output<Item>[]> {
  return z.array(z.any()).max(most).pipe(z.array(item));
}

const phrase = z.string().max(LONGEST_PHRASE);
const file = z.object({
  path: z.string().max(LONGEST_PATH),
  /** Null for a deleted file. The content is in base64. */
  after: z.object({ mode: z.enum(['100644', '100755', '120000']), content: z.string() }).nullable(),
});

export const index = z.object({
  format: z.literal(FORMAT),
  commit: z.string().max(64),
  /** Packages whose scripts may have run. Two are enough to tell that none was alone. */
  scripts: z.array(z.string()).max(2),
});

export const result = z.discriminatedUnion('status', [
  z.object({
    status: z.literal('updated'),
    to: phrase,
    files: listOf(file, MOST_FILES),
    verified: listOf(phrase, MOST_CLAIMS),
  }),
  z.object({
    status: z.enum(['current', 'skipped', 'failed', 'declined']),
    to: phrase.optional(),
    reason: phrase,
    log: z.string().max(LONGEST_LOG).optional(),
  }),
]);

export type Origin = Omit<z.output<typeof index>, 'format'>;
export type Result = z.output<typeof result>;
export type HandedUpdate = Extract<Result, { status: 'updated' }>;
export type HandedFile = z.output<typeof file>;

/** An artifact may not hold a `*` in a file's name. */
export function fileFor(name: string): string {
  return `package-${encodeURIComponent(name).replaceAll('*', '%2A')}.json`;
}
