import * as z from 'zod';
import type { BranchRules } from '../../facts/facts.ts';
import { optional } from '../client/optional.ts';

// What a token without the Administration permission sees of the base branch's rules: rulesets whole, and classic
// protection through `refUpdateRule`. What it is not shown counts as no rule, which GitHub still enforces.

const CLASSIC =
  'refUpdateRule { requiredApprovingReviewCount requiredStatusCheckContexts requiresConversationResolution }';
const RULESETS = `rules(first: 100) { nodes { parameters {
  ... on PullRequestParameters { requiredApprovingReviewCount requiredReviewThreadResolution }
  ... on RequiredStatusChecksParameters {
    strictRequiredStatusChecksPolicy requiredStatusChecks { context integrationId }
  }
} } }`;

export const RULE_FIELDS = optional('reviewDecision', `ruled: baseRef { ${optional(CLASSIC, RULESETS)} }`);

/** Slow enough to time out a page of pull requests, so a sweep leaves them out. No label rests on them. */
export const SLOW_RULE_FIELDS = optional(
  'mergeStateStatus',
  'baseRefOid',
  'reviewThreads(last: 100) { nodes { isResolved } }',
);

function listOf<T>(node: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .object({ nodes: z.array(node.nullable().catch(null)) })
    .transform(({ nodes }) => nodes.filter((each) => each !== null))
    .catch([]);
}

const parameters = z.object({
  requiredApprovingReviewCount: z.number().optional(),
  requiredReviewThreadResolution: z.boolean().optional(),
  strictRequiredStatusChecksPolicy: z.boolean().optional(),
  requiredStatusChecks: z.array(z.object({ context: z.string(), integrationId: z.number().nullable() })).optional(),
});

const classic = z.object({
  requiredApprovingReviewCount: z.number().nullable(),
  requiredStatusCheckContexts: z.array(z.string().nullable()).nullable(),
  requiresConversationResolution: z.boolean(),
});

const word = z.string().optional().catch(undefined);

const ruledPull = z.object({
  reviewDecision: word,
  baseRef: z.object({ target: z.object({ oid: z.string() }) }).nullable(),
  ruled: z
    .object({ refUpdateRule: classic.nullable().catch(null), rules: listOf(z.object({ parameters })) })
    .nullable()
    .catch(null),
  mergeStateStatus: word,
  baseRefOid: word,
  reviewThreads: listOf(z.object({ isResolved: z.boolean() })),
});

export function toBranchRules(raw: unknown): BranchRules {
  const { reviewDecision, baseRef, ruled, mergeStateStatus, baseRefOid, reviewThreads } = ruledPull.parse(raw);
  const protection = ruled?.refUpdateRule;
  const rules = ruled?.rules.map((rule) => rule.parameters) ?? [];
  const classicChecks = protection?.requiredStatusCheckContexts?.filter((name) => name !== null) ?? [];
  const checks = [
    ...classicChecks.map((name) => ({ name, app: undefined })),
    ...rules
      .flatMap((rule) => rule.requiredStatusChecks ?? [])
      .map(({ context, integrationId }) => ({ name: context, app: integrationId ?? undefined })),
  ];
  const needsResolving =
    protection?.requiresConversationResolution || rules.some((rule) => rule.requiredReviewThreadResolution);
  // GitHub forgets the merge state whenever the base moves, and another unmet rule can hide that the branch is behind.
  const hasBaseMoved =
    ['UNKNOWN', 'BLOCKED'].includes(mergeStateStatus ?? '') &&
    baseRefOid !== undefined &&
    baseRefOid !== baseRef?.target.oid;
  const isStrict = rules.some((rule) => rule.strictRequiredStatusChecksPolicy && rule.requiredStatusChecks?.length);
  return {
    checks,
    approvals: Math.max(0, ...[protection, ...rules].map((rule) => rule?.requiredApprovingReviewCount ?? 0)),
    reviewDecision,
    unresolved: needsResolving ? reviewThreads.filter(({ isResolved }) => !isResolved).length : 0,
    isOutdated: mergeStateStatus === 'BEHIND' || (isStrict && hasBaseMoved),
  };
}
