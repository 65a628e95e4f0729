import picomatch from 'picomatch';
import type { Config } from '../../../config/schema.ts';
import type { BranchRules, Settings } from '../../../github/repository/settings.ts';
import { requiresNoCheck } from '../pitfalls.ts';
import { tends, type Use } from '../uses.ts';
import { about, type Finding, found } from './finding.ts';
import { USE_AN_APP } from './workflows.ts';

const { ok, fault, warning, unchecked } = about('branch rules');
const OWN_STATUS = 'upkeep/checks';

const NAME_CHECKS = 'Name the checks that a merge must wait for in merge.checks.required';

/** For when the rules are not known. Doubt is a warning here, since the price is a wrong merge. */
export function checkUnaskedRules(config: Config | undefined): Finding[] {
  return found([
    config &&
      requiresNoCheck(config) &&
      warning(
        'merge.checks.required is not set. Unless the branch rules require checks, one green check can allow a merge before the rest of CI has started.',
        `${NAME_CHECKS}.`,
      ),
  ]);
}

export function checkBranchRules(rules: BranchRules, settings: Settings, config: Config, uses: Use[]): Finding[] {
  const { hasQueue, mergeMethods, allowsAutoMerge, defaultBranch } = settings;
  const { merge, checks } = config;
  const branch = defaultBranch.name;
  const tending = uses.filter(tends);
  const method = merge.method === 'auto' ? mergeMethods[0] : merge.method;
  const usable = mergeMethods.filter((each) => !rules.forbiddenMethods.includes(each));
  const requiresUs = rules.checks.includes(OWN_STATUS);
  const requiresCi = rules.checks.some((name) => name !== OWN_STATUS);
  return found(
    [
      hasQueue &&
        tending.some(({ isOwnToken }) => isOwnToken) &&
        fault(`${branch} has a merge queue, where an entry made with a workflow's token starts no checks.`, USE_AN_APP),
      !hasQueue &&
        !usable.some((each) => each === method) &&
        fault(
          `upkeep would use the method ${method}, which ${branch} does not allow.`,
          `Set merge.method to ${usable.join(' or ') || 'one that the settings and the rules both allow'}.`,
        ),
      merge.branches.length > 0 &&
        !picomatch.isMatch(branch, merge.branches) &&
        warning(
          `merge.branches leaves out the default branch, ${branch}.`,
          'Add it, if maintainers should merge there.',
        ),
      merge.autoMerge &&
        !allowsAutoMerge &&
        warning(
          'merge.autoMerge is on, but the repository does not allow auto-merge.',
          'Remove the key, or allow it under Settings > General.',
        ),
      requiresUs &&
        !(checks.enabled && checks.status) &&
        fault(
          `${branch} requires ${OWN_STATUS}, which upkeep does not set on every pull request.`,
          'Set checks.enabled and checks.status to true.',
        ),
      requiresUs &&
        hasQueue &&
        tending.length > 0 &&
        !tending.some(({ workflow }) => workflow.on.merge_group) &&
        fault(
          `The merge queue waits for ${OWN_STATUS}, but starts no run of upkeep.`,
          'Add merge_group to its triggers.',
        ),
      rules.approvals > 0 &&
        !merge.bypassesBranchRules &&
        warning(
          `${branch} requires approval by someone with write access, so a maintainer cannot merge alone.`,
          "If they should, require no approvals, or let upkeep's App bypass that rule and set merge.bypassesBranchRules.",
        ),
      rules.restrictsUpdates &&
        warning(
          `${branch} can be updated only by those who may bypass its rules.`,
          "Let upkeep's App bypass that rule, in a ruleset of its own.",
        ),
      ...(rules.isHidden && !requiresCi ? checkUnaskedRules(config) : []),
      !rules.isHidden &&
        !requiresCi &&
        requiresNoCheck(config) &&
        warning(
          'No check is required, so one green check can allow a merge before the rest of CI has started.',
          `${NAME_CHECKS}, or in the rules of ${branch}.`,
        ),
      rules.isHidden &&
        unchecked(
          `The classic protection of ${branch}; only rulesets are read.`,
          'See under Settings > Branches that it lets upkeep merge.',
        ),
      merge.branches.some((pattern) => pattern !== branch) &&
        unchecked(`The rules of other branches than ${branch}.`, 'Compare them under Settings > Rules.'),
    ],
    rules.isHidden ? undefined : ok(`The rules of ${branch} let upkeep merge${hasQueue ? ' through the queue' : ''}.`),
  );
}
