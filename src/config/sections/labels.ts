import { z } from 'zod';
import { type Preset, text } from '../fields.ts';

function label(name: string): z.ZodDefault<z.ZodType<string | false>> {
  const expected = 'expected a name of up to 50 characters, or false';
  return z.union([text.max(50, expected), z.literal(false)], expected).default(name);
}

export const labelFields = {
  branches: z
    .strictObject({
      primary: z.array(text).default([]),
      secondary: z.array(text).default([]),
      channels: z.array(text).default([]),
      ranks: z.record(z.string(), z.int().min(0)).default({}),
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
};

export const labelPreset: Preset<typeof labelFields> = {
  branches: {
    primary: ['master', 'release'],
    secondary: ['staging', 'staging-nixos', 'haskell-updates', 'staging-next'],
    channels: ['nixos', 'nixpkgs'],
    ranks: { master: 0, release: 1, staging: 2, 'staging-nixos': 2, 'haskell-updates': 3, 'staging-next': 4 },
  },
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
