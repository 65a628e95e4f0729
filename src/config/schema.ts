import { z } from 'zod';
import { defaultLayout } from '../ownership/layout.ts';

function isPlainPath(path: string): boolean {
  return !path.includes('\\') && path.split('/').every((segment) => !['', '.', '..'].includes(segment));
}

/** A package's folder is found segment by segment, so no wildcard or brace may span a slash. */
function isSegmentGlob(glob: string): boolean {
  return glob.split('/').every((part) => !part.includes('**') && part.split('{').length === part.split('}').length);
}

const text = z
  .string()
  .trim()
  .regex(/^.{1,255}$/, { error: 'expected one line of 1 to 255 characters', abort: true });
const path = text.refine(isPlainPath, 'expected a path from the repository root, with no ./, ../, \\ or outer /');
// In a list where any entry may match, "!a" would let in everything else.
const NOT_NEGATED = /^[^!]/;
const NEGATION = 'expected a pattern without a leading !';
const glob = text.regex(NOT_NEGATED, NEGATION);
const packageGlob = path
  .regex(NOT_NEGATED, NEGATION)
  .refine(isSegmentGlob, 'expected a pattern such as pkgs/*, without ** or a slash inside braces');
const team = text
  .regex(/^[\w.-]+$/, "expected a team's slug, without @ or the organisation")
  .nullable()
  .default(null);
const login = text.regex(/^[\w-]+(\[bot\])?$/, 'expected a login without @, such as some-user or some-app[bot]');

function label(name: string): z.ZodDefault<z.ZodType<string | false>> {
  const expected = 'expected a name of up to 50 characters, or false';
  return z.union([text.max(50, expected), z.literal(false)], expected).default(name);
}

// "/merge" as the prefix would make the command "/merge merge".
const command = text.refine(
  (prefix) => !/(^|[\s/!])merge$/i.test(prefix),
  'expected only what comes before "merge", such as "/" or "@some-bot"',
);

export const configSchema = z.strictObject({
  preset: z.enum(['nixpkgs']).optional(),
  command: command.default('/'),
  layout: z
    .strictObject({
      packages: z.array(packageGlob).min(1, 'expected at least one pattern').default(defaultLayout.packages),
      maintainerList: path.default(defaultLayout.maintainerList),
      teamList: path.default(defaultLayout.teamList),
      syncedTeams: path.default(defaultLayout.syncedTeams),
    })
    .prefault({}),
  owners: z.array(path).default(['ci/OWNERS', '.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS']),
  teams: z.strictObject({ committers: team, maintainers: team }).prefault({}),
  merge: z
    .strictObject({
      enabled: z.boolean().default(true),
      branches: z.array(glob).default([]),
      trustedAuthors: z
        .array(z.strictObject({ login, id: z.int().positive().optional(), branch: glob.optional() }))
        .default([]),
      method: z.enum(['auto', 'merge', 'squash', 'rebase']).default('auto'),
      checks: z
        .strictObject({
          required: z.array(text).default([]),
          ignored: z.array(glob).default([]),
          timeoutHours: z.number().positive().default(72),
        })
        .prefault({}),
    })
    .prefault({}),
  reviews: z.strictObject({ enabled: z.boolean().default(true), limit: z.int().min(1).default(15) }).prefault({}),
  labels: z
    .strictObject({
      mergeEligible: label('maintainer can merge'),
      noDefaultReviewers: label('no default reviewers'),
      packageUpdate: label('package update'),
      packageNew: label('new package'),
      needsReviewer: label('needs reviewer'),
      byMaintainer: label('by maintainer'),
      approvedByMaintainer: label('approved by maintainer'),
      oneApproval: label('approvals: 1'),
      twoApprovals: label('approvals: 2'),
      threeApprovals: label('approvals: 3+'),
    })
    .prefault({}),
});

export type Config = z.output<typeof configSchema>;
export type ConfigInput = z.input<typeof configSchema>;
export type LabelKey = keyof Config['labels'];
