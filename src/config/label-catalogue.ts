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
  /** Some maintainer [could merge it](merging.md#the-label), checks aside. */
  mergeEligible: entry(
    'maintainer can merge',
    '2.status: merge-bot eligible',
    GREEN,
    'A maintainer can merge this with a comment',
  ),
  /** It conflicts with its base, and is at least three minutes old. */
  mergeConflict: entry('merge conflict', '2.status: merge conflict', ORANGE, 'Conflicts with its base branch'),
  /** No person has worked on it for `stale.days`. Issues too. */
  stale: entry('stale', '2.status: stale', GREY, 'Nobody has worked on this for a long time'),
  /** It has no maintainer, team or owner besides the author. */
  noDefaultReviewers: entry(
    'no default reviewers',
    '7.no default reviewers',
    YELLOW,
    'No maintainer, team or owner besides the author',
  ),
  /** A commit subject reads `name: old -> new`, with a digit in both versions. */
  packageUpdate: entry('package update', '8.has: package (update)', BLUE, 'Updates a package to another version'),
  /** It adds a package, and a commit subject reads `name: init at …`. */
  packageNew: entry('new package', '8.has: package (new)', BLUE, 'Adds a package'),
  /** It is not a draft, nobody is asked, and no person but the author has reviewed. */
  needsReviewer: entry('needs reviewer', '9.needs: reviewer', YELLOW, 'Nobody is asked and nobody has reviewed'),
  /** The author maintains every touched package. */
  byMaintainer: entry(
    'by maintainer',
    '11.by: package-maintainer',
    GREEN,
    'The author maintains every touched package',
  ),
  /** A maintainer of a touched package approved. */
  approvedByMaintainer: entry(
    'approved by maintainer',
    '12.approved-by: package-maintainer',
    GREEN,
    'A maintainer of a touched package approved',
  ),
  /** One person approved. */
  oneApproval: entry('approvals: 1', '12.approvals: 1', GREEN, 'One person approved'),
  /** Two people approved. */
  twoApprovals: entry('approvals: 2', '12.approvals: 2', GREEN, 'Two people approved'),
  /** Three or more approved. */
  threeApprovals: entry('approvals: 3+', '12.approvals: 3+', GREEN, 'Three or more people approved'),
  /** GitHub knows of no earlier contribution by the author. */
  firstContribution: entry(
    'first contribution',
    '12.first-time contribution',
    BLUE,
    'The author is new to this repository',
  ),
  /** A commit has an `Assisted-by:` trailer. Never removed. */
  llmAssisted: entry('llm-assisted', 'llm-assisted', GREY, 'A commit has an Assisted-by trailer'),
  /** It adds an entry to a package's `meta.knownVulnerabilities`. */
  security: entry('security', '1.severity: security', RED, 'Concerns a known vulnerability'),
  /** A touched package is unfree after the change. */
  unfree: entry('unfree', '8.has: package (unfree)', YELLOW, 'A touched package has an unfree license'),
  /** A touched package is marked as broken after the change. */
  broken: entry('broken', '8.has: package (broken)', ORANGE, 'A touched package is marked as broken'),
  /** The maintainers' week is running. */
  awaitingMaintainer: entry(
    'waiting for maintainer',
    '2.status: waiting for maintainer',
    YELLOW,
    'Please give the maintainers time to answer before merging',
  ),
  /** The maintainers' week is over. */
  openToCommitters: entry(
    'open to any committer',
    '2.status: open to any committer',
    GREEN,
    'No need to wait for the maintainers any longer',
  ),
  ...(Object.fromEntries(Object.entries(KERNELS).flatMap(rebuildEntries)) as Record<RebuildKey, LabelEntry>),
  rebuildNixosTests: entry('rebuild-nixos-tests', '10.rebuild-nixos-tests', ORANGE, 'Rebuilds the NixOS tests'),
} satisfies Record<string, LabelEntry>;
