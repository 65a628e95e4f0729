import { isOurs } from '../actors.ts';
import type { Facts, PackageChange } from '../facts.ts';
import { maintains, verdicts } from '../people.ts';
import { defaultReviewers, knowsEveryone, touchesRoster } from '../pings/candidates.ts';
import { anyOf, type Finding, finding, type Truth } from './finding.ts';

const UNREADABLE = 'not every touched package can be read';

function addsVulnerability({ before, after }: PackageChange): Truth {
  if (!after || after.knownVulnerabilities?.length === 0) return false;
  const known = before ? before.knownVulnerabilities : [];
  if (!known || !after.knownVulnerabilities) return undefined;
  return after.knownVulnerabilities.some((entry) => !known.includes(entry));
}

function anyChange({ touched, pull }: Facts, test: (change: PackageChange) => Truth): Truth {
  const isWhole = pull.pathsComplete && touched.changes.length >= touched.packages.length + touched.newFolders.length;
  return anyOf([...touched.changes.map(test), isWhole ? false : undefined]);
}

function isMarked(facts: Facts, mark: 'unfree' | 'broken'): Finding {
  const holds = anyChange(facts, ({ after }) => (after ? (after[mark] ?? undefined) : false));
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
export function packageFindings(facts: Facts): Record<PackageLabelKey, Finding> {
  const { pull, touched } = facts;
  // Outside package folders, a file that names no maintainer is mostly a list or a test that came along.
  const things = [...touched.packages, ...touched.elsewhere.filter(({ maintainers }) => maintainers.length > 0)];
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
      anyChange(facts, addsVulnerability),
      'it adds to knownVulnerabilities',
      'it adds no known vulnerability',
      UNREADABLE,
    ),
    unfree: isMarked(facts, 'unfree'),
    broken: isMarked(facts, 'broken'),
  };
}
