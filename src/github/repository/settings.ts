import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { type MergeMethod, readRepository } from './repository.ts';

// How a repository is set up, for `upkeep doctor`. Reads only.

export interface Settings {
  account: string;
  defaultBranch: { name: string; commit: string };
  isArchived: boolean;
  hasIssues: boolean;
  hasQueue: boolean;
  allowsAutoMerge: boolean;
  mergeMethods: MergeMethod[];
  /** A person's role in the repository. Null for an App or a workflow. */
  role: string | null;
}

export interface BranchRules {
  /** Protected, but by no ruleset: only an administrator can read such rules. */
  isHidden: boolean;
  checks: string[];
  approvals: number;
  restrictsUpdates: boolean;
  forbiddenMethods: MergeMethod[];
}

const METHODS: MergeMethod[] = ['merge', 'squash', 'rebase'];

const PROBES = {
  contents: 'GET /repos/{owner}/{repo}/activity',
  'pull-requests': 'GET /repos/{owner}/{repo}/pulls',
  issues: 'GET /repos/{owner}/{repo}/issues',
  statuses: 'GET /repos/{owner}/{repo}/commits/{ref}/statuses',
  actions: 'GET /repos/{owner}/{repo}/actions/runs',
};

export async function readSettings(client: GitHubClient): Promise<Settings> {
  const { repository, part } = await readRepository(client, [], {
    doing: `read ${client.owner}/${client.name}`,
    selection: 'isArchived hasIssuesEnabled autoMergeAllowed rebaseMergeAllowed viewerPermission mergeQueue { id }',
    shape: z.object({
      isArchived: z.boolean(),
      hasIssuesEnabled: z.boolean(),
      autoMergeAllowed: z.boolean(),
      mergeCommitAllowed: z.boolean(),
      squashMergeAllowed: z.boolean(),
      rebaseMergeAllowed: z.boolean(),
      viewerPermission: z.string().nullable(),
      mergeQueue: z.object({}).nullable(),
    }),
  });
  return {
    account: repository.botLogin,
    defaultBranch: repository.defaultBranch,
    isArchived: part.isArchived,
    hasIssues: part.hasIssuesEnabled,
    hasQueue: part.mergeQueue !== null,
    allowsAutoMerge: part.autoMergeAllowed,
    mergeMethods: METHODS.filter(
      (method) => part[method === 'merge' ? 'mergeCommitAllowed' : (`${method}MergeAllowed` as const)],
    ),
    role: part.viewerPermission?.toLowerCase() ?? null,
  };
}

async function unlessRefused<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (failedWith(error, 'forbidden', 'not-found')) return undefined;
    throw error;
  }
}

/** For each permission that a read can try, whether the token has it. */
export async function probeReads(client: GitHubClient, ref: string): Promise<[scope: string, granted: boolean][]> {
  const probes = Object.entries(PROBES).map(async ([scope, request]): Promise<[string, boolean]> => {
    const parameters = { per_page: 1, ...(request.includes('{ref}') && { ref }) };
    const reply = await unlessRefused(client.get({ doing: `read ${scope}`, request, parameters }, z.unknown()));
    return [scope, reply !== undefined];
  });
  return Promise.all(probes);
}

/** Undefined for a team that does not exist, or that this token cannot see. */
export async function teamHasMembers(client: GitHubClient, slug: string): Promise<boolean | undefined> {
  const request = 'GET /orgs/{org}/teams/{team_slug}/members';
  const call = {
    doing: `read the team ${slug}`,
    request,
    parameters: { org: client.owner, team_slug: slug, per_page: 1 },
  };
  const members = await unlessRefused(client.get(call, z.array(z.unknown())));
  return members && members.length > 0;
}

/** Undefined without "Administration: read". */
export async function mayActionsOpenPulls(client: GitHubClient): Promise<boolean | undefined> {
  const call = {
    doing: 'read the settings of Actions',
    request: 'GET /repos/{owner}/{repo}/actions/permissions/workflow',
  };
  const shape = z.object({ can_approve_pull_request_reviews: z.boolean() });
  return (await unlessRefused(client.get(call, shape)))?.can_approve_pull_request_reviews;
}

const rule = z.object({
  type: z.string(),
  parameters: z
    .object({
      required_status_checks: z.array(z.object({ context: z.string() })).optional(),
      required_approving_review_count: z.number().optional(),
      allowed_merge_methods: z.array(z.string()).optional(),
    })
    .prefault({}),
});

export async function readBranchRules(client: GitHubClient, branch: string): Promise<BranchRules> {
  const call = { doing: `read the rules of ${branch}`, parameters: { branch } };
  const rules = await client.getAll({ ...call, request: 'GET /repos/{owner}/{repo}/rules/branches/{branch}' }, rule);
  const state = await client.get(
    { ...call, request: 'GET /repos/{owner}/{repo}/branches/{branch}' },
    z.object({ protected: z.boolean() }),
  );
  function forbids(method: MergeMethod): boolean {
    return rules.some(
      ({ type, parameters: { allowed_merge_methods: allowed } }) =>
        (type === 'required_linear_history' && method === 'merge') || (allowed?.length && !allowed.includes(method)),
    );
  }
  return {
    isHidden: state.protected && rules.length === 0,
    checks: rules.flatMap(({ parameters }) => parameters.required_status_checks ?? []).map(({ context }) => context),
    approvals: Math.max(0, ...rules.map(({ parameters }) => parameters.required_approving_review_count ?? 0)),
    restrictsUpdates: rules.some(({ type }) => type === 'update'),
    forbiddenMethods: METHODS.filter(forbids),
  };
}
