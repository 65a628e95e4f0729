import type { LabelKey } from '../config/schema.ts';
import { pullRows } from './checklist.ts';
import type { Facts } from './facts.ts';
import { maintains, possibleMergers, verdicts } from './people.ts';
import { defaultReviewers } from './reviewers.ts';
import { describeRow } from './wording/rows.ts';

interface Finding {
  /** Undefined when it cannot be known, which leaves the label as it is. */
  holds: boolean | undefined;
  reason: string;
}

export interface LabelRuling extends Finding {
  name: string;
  change: 'add' | 'remove' | undefined;
}

function finding(holds: boolean, yes: string, no: string): Finding {
  return { holds, reason: holds ? yes : no };
}

function eligibility(facts: Facts): Finding {
  if (!facts.config.merge.enabled) return { holds: false, reason: 'merging is switched off' };
  if ('unreadable' in facts.standing) return { holds: undefined, reason: facts.standing.unreadable };
  const failing = pullRows(facts, facts.standing).find(({ holds }) => !holds);
  if (failing) return { holds: false, reason: describeRow(failing, facts) };
  return finding(possibleMergers(facts).length > 0, 'a maintainer may merge it', 'no maintainer may merge all of it');
}

function isUpdate(subject: string): boolean {
  const [, from = '', to = ''] = /^\S+: (\S+) (?:->|→) (\S+)/.exec(subject) ?? [];
  return /\d/.test(from) && /\d/.test(to);
}

function findings(facts: Facts, isAsking: boolean): Record<LabelKey, Finding> {
  const { pull, touched } = facts;
  const { packages } = touched;
  const approvers = verdicts(pull).flatMap(({ state, author }) => (state === 'APPROVED' ? [author.id] : []));
  const approvals = `approvals: ${approvers.length}`;
  const subjects = pull.subjects.filter((subject) => !subject.startsWith('nixos/'));
  const reviewed = pull.reviews.some(({ author }) => author && !author.isBot && author.id !== pull.author?.id);
  const unowned = finding(
    defaultReviewers(facts).length === 0,
    'nobody else looks after it',
    'it has default reviewers',
  );
  const knowsEveryone = pull.pathsComplete && packages.every(({ complete }) => complete);
  return {
    mergeEligible: eligibility(facts),
    noDefaultReviewers:
      unowned.holds && !knowsEveryone ? { holds: undefined, reason: 'not all maintainers are known' } : unowned,
    packageUpdate: finding(
      subjects.some(isUpdate),
      'a commit reads "name: old -> new"',
      'no commit reads as an update',
    ),
    packageNew: finding(
      touched.newFolders.length > 0 && subjects.some((subject) => /^\S+: init at \S/.test(subject)),
      'it adds a package, in a commit that reads "name: init at …"',
      'it adds no package with "name: init at …"',
    ),
    needsReviewer: finding(
      !pull.isDraft && !isAsking && pull.requested.length === 0 && !reviewed,
      'nobody is asked and nobody has reviewed',
      pull.isDraft ? 'it is a draft' : 'someone is asked or has reviewed',
    ),
    byMaintainer: finding(
      pull.pathsComplete && packages.length > 0 && packages.every((facts) => maintains(pull.author?.id, facts)),
      'the author maintains every touched package',
      'the author does not maintain every touched package',
    ),
    approvedByMaintainer: finding(
      approvers.some((id) => packages.some((facts) => maintains(id, facts))),
      'a maintainer approved',
      'no maintainer approved',
    ),
    oneApproval: { holds: approvers.length === 1, reason: approvals },
    twoApprovals: { holds: approvers.length === 2, reason: approvals },
    threeApprovals: { holds: approvers.length >= 3, reason: approvals },
  };
}

/** `isAsking` says that this run has requested a review. Whatever someone else last did to a label stands. */
export function ruleOnLabels(facts: Facts, isAsking: boolean): LabelRuling[] {
  const { pull, config, botLogin } = facts;
  return Object.entries(findings(facts, isAsking)).flatMap(([key, { holds, reason }]): LabelRuling[] => {
    const name = config.labels[key as LabelKey];
    if (name === false) return [];
    const folded = name.toLowerCase();
    const present = pull.labels.some((label) => label.toLowerCase() === folded);
    if (holds === undefined || holds === present) return [{ name, holds, reason, change: undefined }];
    const last = pull.timeline.findLast((event) => 'label' in event && event.label.toLowerCase() === folded);
    if (last && last.actor?.login !== botLogin) {
      return [{ name, holds, reason: `${reason}; left as someone else set it`, change: undefined }];
    }
    return [{ name, holds, reason, change: holds ? 'add' : 'remove' }];
  });
}
