// Every label that upkeep's own rules can set. Nothing read from an artifact can add to it.

export interface LabelEntry {
  plain: string;
  nixpkgs: string;
  color: string;
  /** GitHub allows 100 characters. */
  description: string;
}

const GREEN = '0e8a16';
const BLUE = '1d76db';
const PALE = 'c5def5';
const YELLOW = 'fbca04';
const ORANGE = 'd93f0b';
const RED = 'b60205';
const GREY = 'cfd3d7';

export const PATH_LABEL_COLOR = PALE;

function entry(plain: string, nixpkgs: string, color: string, description: string): LabelEntry {
  return { plain, nixpkgs, color, description };
}

export const KERNELS = { linux: 'Linux', darwin: 'Darwin' } as const;
export type Kernel = keyof typeof KERNELS;

/** Inclusive bounds, by the ending of their configuration key. `1` and `501Plus` overlap others. */
export const REBUILD_BUCKETS = {
  '0': [0, 0],
  '1': [1, 1],
  '1To10': [1, 10],
  '11To100': [11, 100],
  '101To500': [101, 500],
  '501To1000': [501, 1000],
  '501Plus': [501, Infinity],
  '1001To2500': [1001, 2500],
  '2501To5000': [2501, 5000],
  '5001Plus': [5001, Infinity],
} as const;

export type RebuildKey = `rebuild${(typeof KERNELS)[Kernel]}${keyof typeof REBUILD_BUCKETS | 'Stdenv'}`;

function rebuildEntries([kernel, title]: [string, string]): [string, LabelEntry][] {
  const buckets = Object.entries(REBUILD_BUCKETS).map(([ending, [least, most]]): [string, LabelEntry] => {
    const range = ending.replace('To', '-').replace('Plus', '+');
    const name = `rebuild-${kernel}: ${range}`;
    const color = least > 500 ? ORANGE : most > 100 ? YELLOW : PALE;
    return [`rebuild${title}${ending}`, entry(name, `10.${name}`, color, `Packages rebuilt on ${title}: ${range}`)];
  });
  const stdenv = `rebuild-${kernel}-stdenv`;
  return [...buckets, [`rebuild${title}Stdenv`, entry(stdenv, `10.${stdenv}`, RED, `Rebuilds stdenv on ${title}`)]];
}

export const LABELS = {
  mergeEligible: entry(
    'maintainer can merge',
    '2.status: merge-bot eligible',
    GREEN,
    'A maintainer can merge this with a comment',
  ),
  mergeConflict: entry('merge conflict', '2.status: merge conflict', ORANGE, 'Conflicts with its base branch'),
  stale: entry('stale', '2.status: stale', GREY, 'Nobody has worked on this for a long time'),
  noDefaultReviewers: entry(
    'no default reviewers',
    '7.no default reviewers',
    YELLOW,
    'No maintainer, team or owner besides the author',
  ),
  packageUpdate: entry('package update', '8.has: package (update)', BLUE, 'Updates a package to another version'),
  packageNew: entry('new package', '8.has: package (new)', BLUE, 'Adds a package'),
  needsReviewer: entry('needs reviewer', '9.needs: reviewer', YELLOW, 'Nobody is asked and nobody has reviewed'),
  byMaintainer: entry(
    'by maintainer',
    '11.by: package-maintainer',
    GREEN,
    'The author maintains every touched package',
  ),
  approvedByMaintainer: entry(
    'approved by maintainer',
    '12.approved-by: package-maintainer',
    GREEN,
    'A maintainer of a touched package approved',
  ),
  oneApproval: entry('approvals: 1', '12.approvals: 1', GREEN, 'One person approved'),
  twoApprovals: entry('approvals: 2', '12.approvals: 2', GREEN, 'Two people approved'),
  threeApprovals: entry('approvals: 3+', '12.approvals: 3+', GREEN, 'Three or more people approved'),
  firstContribution: entry(
    'first contribution',
    '12.first-time contribution',
    BLUE,
    'The author is new to this repository',
  ),
  llmAssisted: entry('llm-assisted', 'llm-assisted', GREY, 'A commit has an Assisted-by trailer'),
  security: entry('security', '1.severity: security', RED, 'Concerns a known vulnerability'),
  unfree: entry('unfree', '8.has: package (unfree)', YELLOW, 'A touched package has an unfree license'),
  broken: entry('broken', '8.has: package (broken)', ORANGE, 'A touched package is marked as broken'),
  awaitingMaintainer: entry(
    'waiting for maintainer',
    '2.status: waiting for maintainer',
    YELLOW,
    'Please give the maintainers time to answer before merging',
  ),
  openToCommitters: entry(
    'open to any committer',
    '2.status: open to any committer',
    GREEN,
    'No need to wait for the maintainers any longer',
  ),
  ...(Object.fromEntries(Object.entries(KERNELS).flatMap(rebuildEntries)) as Record<RebuildKey, LabelEntry>),
  rebuildNixosTests: entry('rebuild-nixos-tests', '10.rebuild-nixos-tests', ORANGE, 'Rebuilds the NixOS tests'),
} satisfies Record<string, LabelEntry>;
