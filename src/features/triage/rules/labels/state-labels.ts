import { isPerson } from '../../../../facts/actors.ts';
import type { Facts } from '../../../../facts/facts.ts';
import { verdicts } from '../../../../facts/people.ts';
import type { Rebuilds } from '../../../../facts/rebuilds.ts';
import { howEligible, isEligible, whyNotEligible } from '../../../merge/index.ts';
import { type Finding, finding, unknown } from './finding.ts';

const YOUNG_MS = 3 * 60_000;
const NEWCOMERS = ['NONE', 'FIRST_TIMER', 'FIRST_TIME_CONTRIBUTOR'];

function eligibility(facts: Facts): Finding {
  if (facts.config.merge.enabled && 'unreadable' in facts.standing) return unknown(facts.standing.unreadable);
  if (isEligible(facts)) return { holds: true, reason: howEligible(facts) };
  return { holds: false, reason: whyNotEligible(facts) ?? 'no maintainer may merge it' };
}

function conflict({ pull, now }: Facts): Finding {
  if (pull.conflicts && now - pull.createdAt < YOUNG_MS) return unknown('it was opened less than three minutes ago');
  return finding(pull.conflicts, 'it conflicts with its base', 'it merges cleanly', 'GitHub has not tried a merge yet');
}

function isUpdate(subject: string): boolean {
  const [, from = '', to = ''] = /^\S+: (\S+) (?:->|→) (\S+)/.exec(subject) ?? [];
  return /\d/.test(from) && /\d/.test(to);
}

function newPackage({ touched }: Facts, subjects: string[], rebuilds: Rebuilds | undefined): Finding {
  if (!subjects.some((subject) => /^\S+: init at \S/.test(subject))) {
    return { holds: false, reason: 'no commit reads "name: init at …"' };
  }
  // Outside package folders, only a comparison can tell that an attribute is new.
  const elsewhere = rebuilds ? rebuilds.added > 0 : touched.outside.length > 0 ? undefined : false;
  return finding(
    touched.newFolders.length > 0 || elsewhere,
    'it adds a package, in a commit that reads "name: init at …"',
    'it adds no package',
    'it adds no package folder, and there is no comparison',
  );
}

function assistance({ pull, config }: Facts): Finding {
  const ignored = config.assistants.ignored.map((name) => name.toLowerCase());
  const tools = pull.commits.flatMap(({ message }) => [...message.matchAll(/\nAssisted-by:[ \t]*([^\s:,/]+)/gi)]);
  if (tools.some(([, tool = '']) => !ignored.includes(tool.toLowerCase()))) {
    return { holds: true, reason: 'a commit has an Assisted-by trailer' };
  }
  return unknown('no commit has an Assisted-by trailer, and this label is never removed');
}

function needOfReviewer({ pull, botLogin }: Facts): Finding {
  const reviewed = pull.reviews.some(
    ({ author }) => author && isPerson(author, botLogin) && author.id !== pull.author?.id,
  );
  return finding(
    !pull.isDraft && pull.requested.length === 0 && !pull.hasHiddenRequest && !reviewed,
    'nobody is asked and nobody has reviewed',
    pull.isDraft ? 'it is a draft' : 'someone is asked or has reviewed',
  );
}

export type StateLabelKey =
  | 'mergeEligible'
  | 'mergeConflict'
  | 'packageUpdate'
  | 'packageNew'
  | 'needsReviewer'
  | 'oneApproval'
  | 'twoApprovals'
  | 'threeApprovals'
  | 'firstContribution'
  | 'llmAssisted';

/** The labels that follow from a pull request's commits, reviews and author. */
export function stateFindings(facts: Facts, rebuilds: Rebuilds | undefined): Record<StateLabelKey, Finding> {
  const { pull, botLogin } = facts;
  const approvals = verdicts(pull).filter(({ state }) => state === 'APPROVED').length;
  const reason = `approvals: ${approvals}`;
  const subjects = pull.subjects.filter((subject) => !subject.startsWith('nixos/'));
  return {
    mergeEligible: eligibility(facts),
    mergeConflict: conflict(facts),
    packageUpdate: finding(
      subjects.some(isUpdate),
      'a commit reads "name: old -> new"',
      'no commit reads as an update',
    ),
    packageNew: newPackage(facts, subjects, rebuilds),
    needsReviewer: needOfReviewer(facts),
    oneApproval: { holds: approvals === 1, reason },
    twoApprovals: { holds: approvals === 2, reason },
    threeApprovals: { holds: approvals >= 3, reason },
    firstContribution: finding(
      pull.author && pull.authorAssociation
        ? isPerson(pull.author, botLogin) && NEWCOMERS.includes(pull.authorAssociation)
        : undefined,
      'the author is new here',
      'the author is no newcomer',
      "the author's account was deleted",
    ),
    llmAssisted: assistance(facts),
  };
}
