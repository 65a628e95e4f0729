import { found, Refusal } from '../errors.ts';
import { outcomeOf, setStatus, shownChecks } from '../state/checks.ts';
import { compare, history, MOST_COMMITS, MOST_FILES } from '../state/commits.ts';
import type { Model } from '../state/model.ts';
import { type Check, isOpen } from '../state/records.ts';
import type { Repository } from '../state/repository.ts';
import { pullShape, repositoryShape, userShape } from '../state/shapes.ts';
import type { CheckResult } from '../types.ts';
import { commitShape, fileShape } from './git-shapes.ts';
import { Listing, type RestRequest, type Routes } from './route.ts';

const MOST_COMPARED_FILES = 300;

type NewStatus = { state: CheckResult; context?: string; description?: string | null; target_url?: string | null };

function commitNamed(repository: Repository, ref: string): string {
  const oid = repository.findCommit(ref);
  if (oid === undefined) throw new Refusal(422, `No commit found for SHA: ${ref}`);
  return oid;
}

function listCommits(model: Model, { repository, query }: RestRequest): unknown {
  const start = query.get('sha') ?? 'HEAD';
  const filter = { path: query.get('path'), since: query.get('since'), until: query.get('until') };
  const commits = history(repository.git, found(repository.findCommit(start), `commit ${start}`), filter);
  return new Listing(commits, (oid) => commitShape(model, repository.git, oid));
}

/** Its files are paged: 300 to a page, unless asked otherwise. */
function getCommit(model: Model, { repository, path, query }: RestRequest): unknown {
  const { git } = repository;
  const oid = commitNamed(repository, path.ref);
  const files = git.changes(git.read(oid).parents[0], oid).slice(0, MOST_FILES);
  const wrap = (page: unknown[]): object => ({ ...commitShape(model, git, oid), files: page });
  if (query.has('per_page')) return new Listing(files, (file) => fileShape(git, file), wrap);
  const start = (Number(query.get('page') ?? 1) - 1) * MOST_COMPARED_FILES;
  return wrap(files.slice(start, start + MOST_COMPARED_FILES).map((file) => fileShape(git, file)));
}

/** Reads `ref`, or `owner:ref` in a fork. */
function sideNamed(model: Model, repository: Repository, written: string): string {
  const [ref = '', owner = repository.owner] = written.split(':').reverse();
  const side = model.findRepository(`${owner}/${repository.name}`);
  return found(side?.git === repository.git ? side.findCommit(ref) : undefined, `commit ${written}`);
}

/** The files come with the first page only. */
function compareCommits(model: Model, { repository, path, query }: RestRequest): unknown {
  const { git } = repository;
  const [base, head] = path.basehead.split('...').map((side) => sideNamed(model, repository, side));
  if (!base || !head) throw new Refusal(404, 'A comparison is written BASE...HEAD');
  const { status, ahead, behind } = compare(git, base, head);
  const toShape = (oid: string): object => commitShape(model, git, oid);
  const files = Number(query.get('page') ?? 1) > 1 ? [] : git.changes(base, head).slice(0, MOST_COMPARED_FILES);
  const wrap = (commits: unknown[]): object => ({
    status,
    ahead_by: ahead.length,
    behind_by: behind,
    total_commits: ahead.length,
    base_commit: toShape(base),
    merge_base_commit: toShape(git.mergeBase(base, head)),
    commits,
    files: files.map((file) => fileShape(git, file)),
  });
  return query.size > 0 ? new Listing(ahead, toShape, wrap) : wrap(ahead.slice(-MOST_COMMITS).map(toShape));
}

function listPullsOf(model: Model, { repository, path }: RestRequest): unknown {
  const oid = commitNamed(repository, path.commit_sha);
  const pulls = model.pulls.filter(
    (pull) => (pull.merged || isOpen(pull)) && (pull.merged?.commit === oid || model.commitsOf(pull).includes(oid)),
  );
  return new Listing(pulls, (pull) => pullShape(model, pull));
}

function statusShape({ id, name, result, description, url, at, creator }: Check): object {
  const times = { created_at: at, updated_at: at };
  return { id, context: name, state: result, description, target_url: url, creator: userShape(creator), ...times };
}

function createStatus(model: Model, { repository, path, body }: RestRequest<NewStatus>): object {
  if (!/^[0-9a-f]{40}$/.test(path.sha)) throw new Refusal(422, 'sha must be a 40 character SHA1');
  const { state: result, context: name = 'default', description, target_url: url } = body;
  if (url && !/^https?:\/\//.test(url)) throw new Refusal(422, 'target_url must use http(s) scheme');
  const report = { name, result, description: description ?? undefined, url: url ?? undefined };
  return statusShape(setStatus(model, commitNamed(repository, path.sha), model.bot, report));
}

function listStatuses(model: Model, { repository, path }: RestRequest): unknown {
  const checks = model.checks.get(commitNamed(repository, path.ref)) ?? [];
  return new Listing(checks.filter(({ run }) => !run).reverse(), statusShape);
}

/** A commit without statuses is pending. */
function combinedStatus(model: Model, { repository, path }: RestRequest): unknown {
  const sha = commitNamed(repository, path.ref);
  const all = shownChecks(model, sha).filter(({ run }) => !run);
  const summary = { sha, state: all.length > 0 ? outcomeOf(all) : 'pending', total_count: all.length };
  const toShape = (check: Check): object => ({ ...statusShape(check), creator: undefined });
  return new Listing(all, toShape, (statuses) => ({ ...summary, statuses, repository: repositoryShape(repository) }));
}

export const COMMIT_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/commits': {
    answer: listCommits,
    paging: 'page',
    accepts: ['sha', 'path', 'since', 'until'],
    anywhere: true,
  },
  'GET /repos/{owner}/{repo}/commits/{ref}': { answer: getCommit, paging: 'page', anywhere: true },
  'GET /repos/{owner}/{repo}/compare/{basehead}': { answer: compareCommits, paging: 'page', anywhere: true },
  'GET /repos/{owner}/{repo}/commits/{commit_sha}/pulls': { answer: listPullsOf, paging: 'page' },
  'GET /repos/{owner}/{repo}/commits/{ref}/statuses': { answer: listStatuses, paging: 'page' },
  'GET /repos/{owner}/{repo}/commits/{ref}/status': { answer: combinedStatus, paging: 'page' },
  'POST /repos/{owner}/{repo}/statuses/{sha}': {
    answer: createStatus,
    status: 201,
    accepts: ['state', 'context', 'description', 'target_url'],
  },
};
