import { isOurs } from '../../../../facts/actors.ts';
import type { Facts } from '../../../../facts/facts.ts';
import { maintains, verdicts } from '../../../../facts/people.ts';
import type { PackageDetails } from '../../../../map/types.ts';
import { defaultReviewers, knowsEveryone, touchesRoster } from '../pings/candidates.ts';
import { anyOf, type Finding, finding, type Truth } from './finding.ts';

const UNREADABLE = 'not every touched package can be read';

/** The packages that one file defines on each side of a change. A side that cannot be read is undefined. */
export type LooseChange = Record<'before' | 'after', PackageDetails[] | undefined>;

function addsVulnerability({ before, after }: LooseChange): Truth {
  const known = before?.flatMap(({ knownVulnerabilities }) => knownVulnerabilities ?? [undefined]) ?? [undefined];
  function adds({ knownVulnerabilities: listed }: PackageDetails): Truth {
    if (listed?.every((entry) => known.includes(entry))) return false;
    return listed && !known.includes(undefined) ? true : undefined;
  }
  return after && anyOf(after.map(adds));
}

/** An unreadable one stands for any that are missing. */
function allChanges({ touched, pull }: Facts, loose: readonly LooseChange[] | undefined): LooseChange[] {
  const isWhole = pull.pathsComplete && touched.changes.length >= touched.packages.length + touched.newFolders.length;
  return [
    ...touched.changes.map(({ before, after }) => ({ before: before ? [before] : [], after: after ? [after] : [] })),
    ...(loose ?? []),
    ...(isWhole && loose ? [] : [{ before: undefined, after: undefined }]),
  ];
}

function isMarked(changes: readonly LooseChange[], mark: 'unfree' | 'broken'): Finding {
  const holds = anyOf(changes.flatMap(({ after }) => after?.map((details) => details[mark] ?? undefined)));
  return finding(holds, `a touched package is ${mark}`, `no touched package is ${mark}`, UNREADABLE);
}

/** Going by the timeline, since a request is gone once it is answered. */
function wasAskedForRoster(facts: Facts): boolean {
  const { pull, botLogin } = facts;
  return (
    touchesRoster(facts) && pull.timeline.some(({ kind, actor }) => kind === 'requested' && isOurs(actor, botLogin))
  );
}

export type PackageLabelKey =
  'noDefaultReviewers' | 'byMaintainer' | 'approvedByMaintainer' | 'security' | 'unfree' | 'broken';

/** The labels that depend on which packages are touched. */
export function packageFindings(
  facts: Facts,
  loose: readonly LooseChange[] | undefined,
): Record<PackageLabelKey, Finding> {
  const { pull, touched } = facts;
  // Outside package folders, a file that names no maintainer is mostly a list or a test that came along.
  const things = [...touched.packages, ...touched.elsewhere.filter(({ maintainers }) => maintainers.length > 0)];
  const changes = allChanges(facts, loose);
  const approvers = verdicts(pull).flatMap(({ state, author }) => (state === 'APPROVED' ? [author.id] : []));
  // The two maintainer labels vouch for a change, so only a certain maintainer earns them.
  return {
    noDefaultReviewers: finding(
      defaultReviewers(facts).length === 0 && !wasAskedForRoster(facts) && (knowsEveryone(facts) || undefined),
      'nobody else looks after it',
      'it has default reviewers',
      'not all maintainers are known',
    ),
    byMaintainer: finding(
      things.length > 0 && pull.pathsComplete && things.every((thing) => maintains(pull.author?.id, thing)),
      'the author maintains every touched package',
      'the author does not maintain every touched package',
    ),
    approvedByMaintainer: finding(
      approvers.some((id) => things.some((thing) => maintains(id, thing))),
      'a maintainer approved',
      'no maintainer approved',
    ),
    security: finding(
      anyOf(changes.map(addsVulnerability)),
      'it adds to knownVulnerabilities',
      'it adds no known vulnerability',
      UNREADABLE,
    ),
    unfree: isMarked(changes, 'unfree'),
    broken: isMarked(changes, 'broken'),
  };
}
