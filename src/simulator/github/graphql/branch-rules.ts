import { isProtected } from '../state/bot-refs.ts';
import type { Model } from '../state/model.ts';
import { appIdOf, requiredApp } from '../state/pulls/branch-rules.ts';
import type { Branch } from '../state/repository.ts';
import { connection } from './fields.ts';

/** It names neither a check's app nor whether the branch must be up to date. */
function classicRule({ world }: Model): object {
  return {
    requiredApprovingReviewCount: world.requiredApprovals ?? null,
    requiredStatusCheckContexts: world.requiredChecks ?? [],
    requiresConversationResolution: world.requireResolved ?? false,
  };
}

function rulesetRules(model: Model): object[] {
  const { requiredChecks = [], requiredApprovals = 0, requireResolved = false, requireUpToDate = false } = model.world;
  const reviews = {
    __typename: 'PullRequestParameters',
    requiredApprovingReviewCount: requiredApprovals,
    requiredReviewThreadResolution: requireResolved,
  };
  const checks = {
    __typename: 'RequiredStatusChecksParameters',
    strictRequiredStatusChecksPolicy: requireUpToDate,
    requiredStatusChecks: requiredChecks.map((context) => {
      const app = requiredApp(model, context);
      return { context, integrationId: app ? appIdOf(model, app) : null };
    }),
  };
  return [
    { type: 'DELETION', parameters: null },
    { type: 'PULL_REQUEST', parameters: reviews },
    ...(requiredChecks.length > 0 ? [{ type: 'REQUIRED_STATUS_CHECKS', parameters: checks }] : []),
  ];
}

/** The fields of a Ref that tell of its rules without the Administration permission. */
export function ruleFields(model: Model, branch: Branch | undefined): object {
  const protection = branch && isProtected(model, branch) ? (model.world.protection ?? 'ruleset') : undefined;
  return {
    refUpdateRule: () => (protection === 'classic' ? classicRule(model) : null),
    rules: connection(
      () => (protection === 'ruleset' ? rulesetRules(model) : []),
      (rule) => rule,
    ),
  };
}
