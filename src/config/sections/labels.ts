import { z } from 'zod';
import { type Preset, text } from '../fields.ts';

function label(name: string): z.ZodDefault<z.ZodType<string | false>> {
  const expected = 'expected a name of up to 50 characters, or false';
  return z.union([text.max(50, expected), z.literal(false)], expected).default(name);
}

export const labelFields = {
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
};

export const labelPreset: Preset<typeof labelFields> = {
  labels: {
    mergeEligible: '2.status: merge-bot eligible',
    noDefaultReviewers: '7.no default reviewers',
    packageUpdate: '8.has: package (update)',
    packageNew: '8.has: package (new)',
    needsReviewer: '9.needs: reviewer',
    byMaintainer: '11.by: package-maintainer',
    approvedByMaintainer: '12.approved-by: package-maintainer',
    oneApproval: '12.approvals: 1',
    twoApprovals: '12.approvals: 2',
    threeApprovals: '12.approvals: 3+',
  },
};
