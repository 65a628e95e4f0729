import { z } from 'zod';
import { defaultLayout } from '../ownership/layout.ts';

const text = z.string().min(1);

function label(name: string): z.ZodDefault<z.ZodType<string | false>> {
  return z.union([text.max(50), z.literal(false)], 'expected a name of up to 50 characters, or false').default(name);
}

const packageGlob = text.regex(/^(?!.*\*\*)[^/]+(\/[^/]+)*$/, 'expected a path such as pkgs/*, without ** or outer /');

export const configSchema = z.strictObject({
  preset: z.enum(['nixpkgs']).optional(),
  command: text.default('/'),
  layout: z
    .strictObject({
      packages: z.array(packageGlob).default(defaultLayout.packages),
      maintainerList: text.default(defaultLayout.maintainerList),
      teamList: text.default(defaultLayout.teamList),
      syncedTeams: text.default(defaultLayout.syncedTeams),
    })
    .prefault({}),
  owners: z.array(text).default(['ci/OWNERS', '.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS']),
  teams: z
    .strictObject({ committers: text.nullable().default(null), maintainers: text.nullable().default(null) })
    .prefault({}),
  merge: z
    .strictObject({
      enabled: z.boolean().default(true),
      branches: z.array(text).default([]),
      trustedAuthors: z
        .array(z.strictObject({ login: text, id: z.int().positive().optional(), branch: text.optional() }))
        .default([]),
      method: z.enum(['auto', 'merge', 'squash', 'rebase']).default('auto'),
      checks: z
        .strictObject({
          required: z.array(text).default([]),
          ignored: z.array(text).default([]),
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
