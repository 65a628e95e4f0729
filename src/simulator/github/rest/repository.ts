import { found } from '../errors.ts';
import { isProtected } from '../state/bot-refs.ts';
import type { Model } from '../state/model.ts';
import { demand } from '../state/permissions.ts';
import { hasQueue, queueMethod } from '../state/pulls/mergeability.ts';
import { allowsMethod } from '../state/pulls/merging.ts';
import { NO_COMMIT } from '../state/records.ts';
import type { Branch, Push, Release, Repository } from '../state/repository.ts';
import { repositoryShape, userShape, WEB } from '../state/shapes.ts';
import { commitShape } from './git-shapes.ts';
import { choice, counted, Listing, type RestRequest, type Routes } from './route.ts';

function getRepository(model: Model, { repository }: RestRequest): object {
  const settings = {
    allow_merge_commit: allowsMethod(model, 'MERGE'),
    allow_squash_merge: allowsMethod(model, 'SQUASH'),
    allow_rebase_merge: allowsMethod(model, 'REBASE'),
    allow_auto_merge: model.world.autoMerge ?? false,
  };
  // Only those who can push are shown the merge settings.
  const isShown = repository === model.repository && model.permissions.contents === 'write';
  return { ...repositoryShape(repository), has_issues: true, ...(isShown && settings) };
}

function activityType({ force, before, after }: Push): string {
  if (before === NO_COMMIT) return 'branch_creation';
  return after === NO_COMMIT ? 'branch_deletion' : force ? 'force_push' : 'push';
}

function listActivity(model: Model, { repository, query }: RestRequest): unknown {
  const wanted = query.get('ref')?.replace(/^refs\/heads\//, '');
  const pushes = (model.world.hideActivity ? [] : repository.pushes)
    .filter(({ branch }) => branch === (wanted ?? branch))
    .filter((push) => activityType(push) === (query.get('activity_type') ?? activityType(push)));
  return new Listing(choice(query, 'direction', 'desc', 'asc') === 'asc' ? pushes : pushes.reverse(), (push) => {
    const { id, by, before, after, at, branch } = push;
    const actor = by.deleted ? null : userShape(by);
    return { id, before, after, ref: `refs/heads/${branch}`, timestamp: at, activity_type: activityType(push), actor };
  });
}

function branchShape(model: Model, branch: Branch): object {
  return { name: branch.name, commit: { sha: branch.oid }, protected: isProtected(model, branch) };
}

function listBranches(model: Model, { repository }: RestRequest): unknown {
  const branches = [...repository.branches.values()].sort((one, other) => (one.name < other.name ? -1 : 1));
  return new Listing(branches, (branch) => branchShape(model, branch));
}

function getBranch(model: Model, { repository, path }: RestRequest): object {
  const branch = repository.branch(path.branch);
  return { ...branchShape(model, branch), commit: commitShape(model, repository.git, branch.oid) };
}

/** Anyone may read a ruleset. A branch that does not exist has none. */
function listRules(model: Model, { repository, path }: RestRequest): unknown {
  const branch = repository.branches.get(path.branch);
  if (!branch || !isProtected(model, branch)) return new Listing([], String);
  const { requiredChecks = [], requiredApprovals = 0, protection = 'ruleset' } = model.world;
  if (protection !== 'ruleset') return new Listing([], String);
  const required_status_checks = requiredChecks.map((context) => ({ context }));
  const rules = [
    { type: 'pull_request', parameters: { required_approving_review_count: requiredApprovals } },
    requiredChecks.length > 0 && { type: 'required_status_checks', parameters: { required_status_checks } },
    hasQueue(model, branch) && {
      type: 'merge_queue',
      parameters: { check_response_timeout_minutes: 60, merge_method: queueMethod(model) },
    },
  ];
  return new Listing(rules.filter(Boolean), (rule) => rule);
}

function releaseShape(repository: Repository, { id, tag, prerelease, notes, at }: Release): object {
  const html_url = `${WEB}/${repository.fullName}/releases/tag/${encodeURIComponent(tag)}`;
  return { id, tag_name: tag, name: tag, body: notes, prerelease, html_url, created_at: at, published_at: at };
}

function listTags(_model: Model, { repository }: RestRequest): unknown {
  const names = [...repository.tags.keys()].sort().reverse();
  return new Listing(names, (name) => ({ name, commit: { sha: repository.findCommit(`refs/tags/${name}`) } }));
}

function workflowSettings(model: Model): object {
  demand(model.permissions, 'read', 'administration');
  return { default_workflow_permissions: 'read', can_approve_pull_request_reviews: true };
}

export const REPOSITORY_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}': { answer: getRepository, anywhere: true },
  'GET /installation/repositories': {
    answer: (model) => counted('repositories', [model.repository], repositoryShape),
    paging: 'page',
  },
  'GET /repos/{owner}/{repo}/activity': {
    answer: listActivity,
    paging: 'after',
    accepts: ['ref', 'activity_type', 'direction'],
    anywhere: true,
  },
  'GET /repos/{owner}/{repo}/branches': { answer: listBranches, paging: 'page', anywhere: true },
  'GET /repos/{owner}/{repo}/branches/{branch}': { answer: getBranch, anywhere: true },
  'GET /repos/{owner}/{repo}/rules/branches/{branch}': { answer: listRules, paging: 'page' },
  'GET /repos/{owner}/{repo}/actions/permissions/workflow': { answer: workflowSettings },
  'GET /repos/{owner}/{repo}/tags': { answer: listTags, paging: 'page', anywhere: true },
  'GET /repos/{owner}/{repo}/releases': {
    answer: (_model, { repository }) =>
      new Listing(repository.published.reverse(), (release) => releaseShape(repository, release)),
    paging: 'page',
    anywhere: true,
  },
  'GET /repos/{owner}/{repo}/releases/latest': {
    answer: (_model, { repository }) => releaseShape(repository, found(repository.latestRelease, 'release')),
    anywhere: true,
  },
};
