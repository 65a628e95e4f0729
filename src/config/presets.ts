import type { Config, ConfigInput } from './schema.ts';

const DEVELOPMENT = '{master,release,staging,staging-next,staging-nixos,haskell-updates}';
const VERSION = '{[0-9][0-9].[0-9][0-9],unstable}';

export const presets: Record<NonNullable<Config['preset']>, ConfigInput> = {
  nixpkgs: {
    command: '@NixOS/nixpkgs-merge-bot',
    owners: ['ci/OWNERS'],
    teams: { committers: 'nixpkgs-committers', maintainers: 'nixpkgs-maintainers' },
    merge: {
      branches: [DEVELOPMENT, `${DEVELOPMENT}-${VERSION}`, `${DEVELOPMENT}-${VERSION}-*`],
      trustedAuthors: [{ login: 'r-ryantm' }, { login: 'nixpkgs-ci[bot]', branch: 'backport-*' }],
      checks: { required: ['no PR failures'] },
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
  },
};
