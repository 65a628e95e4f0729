import { found, notSimulated, Refusal } from '../errors.ts';
import { MOST_COMMITS, MOST_FILES } from '../state/commits.ts';
import { headNamed, openPull, retarget } from '../state/items.ts';
import type { Model } from '../state/model.ts';
import { mergeability, mergeState, testMerge } from '../state/pulls/mergeability.ts';
import {
  addReview,
  dismissReview,
  editReview,
  type NewReview,
  NOT_A_COLLABORATOR,
  removeRequest,
  requestReviews,
} from '../state/pulls/reviews.ts';
import { stackOf } from '../state/pulls/stacks.ts';
import { type Pull, type Review, type Reviewer, sameName } from '../state/records.ts';
import { pullShape, reviewShape, userShape } from '../state/shapes.ts';
import { commitShape, fileShape } from './git-shapes.ts';
import { inState, type Update, update } from './issues.ts';
import { Listing, type RestRequest, type Routes, sorted } from './route.ts';

type Asked = { reviewers?: string[]; team_reviewers?: string[] };
type NewPull = { title?: string; body?: string; head: string; base: string; draft?: boolean };

function pullAt(model: Model, { path }: RestRequest): Pull {
  return model.pull(Number(path.pull_number));
}

function reviewAt(model: Model, request: RestRequest): Review {
  const review = pullAt(model, request).reviews.find(({ id }) => String(id) === request.path.review_id);
  return found(review, `review ${request.path.review_id}`);
}

function wholePull(model: Model, pull: Pull): object {
  const mergeable = mergeability(model, pull);
  const stack = stackOf(model, pull);
  return {
    ...pullShape(model, pull),
    stack: stack && { base: { ref: stack.trunk.name, sha: stack.trunk.oid }, position: stack.pulls.indexOf(pull) + 1 },
    merged_by: pull.merged ? userShape(pull.merged.by) : null,
    auto_merge: pull.autoMerge ? { enabled_by: userShape(pull.autoMerge.by) } : null,
    mergeable: mergeable === 'UNKNOWN' ? null : mergeable === 'MERGEABLE',
    mergeable_state: mergeState(model, pull).toLowerCase(),
    // Until there is a new test merge, REST names the old one, even that of an earlier head.
    merge_commit_sha: pull.merged?.commit ?? testMerge(model, pull) ?? pull.testMerge?.oid ?? null,
    commits: model.commitsOf(pull).length,
    changed_files: model.filesOf(pull).length,
  };
}

function listPulls(model: Model, { query }: RestRequest): unknown {
  // GitHub ignores a `head` that does not name the owner.
  const [owner = '', branch] = query.get('head')?.split(':') ?? [];
  const pulls = inState(model.pulls, query)
    .filter(({ base }) => base.name === (query.get('base') ?? base.name))
    .filter(({ head }) => branch === undefined || (head.name === branch && sameName(head.repository.owner, owner)));
  const ordered = sorted(pulls, query, ({ updatedAt }) => updatedAt, query.get('sort') === 'updated' ? 'asc' : 'desc');
  return new Listing(ordered, (pull) => pullShape(model, pull));
}

function baseNamed(model: Model, name: string): Pull['base'] {
  const base = model.repository.branches.get(name);
  if (!base)
    throw new Refusal(422, 'Validation Failed', {}, [{ resource: 'PullRequest', field: 'base', code: 'invalid' }]);
  return base;
}

function createPull(model: Model, request: RestRequest<NewPull>): object {
  const { title = '', body = '', draft = false, base, head } = request.body;
  const ends = { base: baseNamed(model, base), head: headNamed(model, head) };
  return wholePull(model, openPull(model, model.bot, { title, body, draft, ...ends }));
}

function updatePull(model: Model, request: RestRequest<Update & { base?: string }>): object {
  const pull = pullAt(model, request);
  if (request.body.base !== undefined) retarget(model, pull, model.bot, baseNamed(model, request.body.base));
  update(model, pull, request.body);
  return wholePull(model, pull);
}

function reviewersIn(model: Model, { reviewers = [], team_reviewers: teams = [] }: Asked): Reviewer[] {
  // A token that cannot see the organization's teams cannot name one either.
  if (teams.length > 0 && !model.canReadTeams) {
    throw new Refusal(422, 'Validation Failed: could not resolve the requested team');
  }
  const named = [
    ...reviewers.map((login) => model.people.find(login)),
    ...teams.map((slug) => model.people.findTeam(slug)),
  ];
  if (named.includes(undefined)) throw new Refusal(422, NOT_A_COLLABORATOR);
  return named.filter((who) => who !== undefined);
}

function request(model: Model, asked: RestRequest<Asked>): object {
  const pull = pullAt(model, asked);
  requestReviews(model, pull, model.bot, reviewersIn(model, asked.body), true);
  return pullShape(model, pull);
}

function unrequest(model: Model, asked: RestRequest<Asked>): object {
  const pull = pullAt(model, asked);
  for (const reviewer of reviewersIn(model, asked.body)) removeRequest(model, pull, model.bot, reviewer);
  return pullShape(model, pull);
}

function createReview(model: Model, asked: RestRequest<Partial<NewReview> & { commit_id?: string }>): object {
  const { event = notSimulated('a review that is not submitted at once'), body = '', commit_id: oid } = asked.body;
  return reviewShape(model, addReview(model, pullAt(model, asked), model.bot, { event, body, oid }));
}

function changeReview(model: Model, asked: RestRequest<{ body: string }>): object {
  editReview(model, reviewAt(model, asked), model.bot, asked.body.body);
  return reviewShape(model, reviewAt(model, asked));
}

function dismiss(model: Model, asked: RestRequest<{ message: string }>): object {
  dismissReview(model, reviewAt(model, asked), model.bot, asked.body.message);
  return reviewShape(model, reviewAt(model, asked));
}

const ASKED = ['reviewers', 'team_reviewers'];

export const PULL_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/pulls': {
    answer: listPulls,
    paging: 'page',
    accepts: ['state', 'head', 'base', 'sort', 'direction'],
  },
  'POST /repos/{owner}/{repo}/pulls': {
    answer: createPull,
    status: 201,
    accepts: ['title', 'body', 'head', 'base', 'draft', 'maintainer_can_modify'],
  },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}': { answer: (model, asked) => wholePull(model, pullAt(model, asked)) },
  'PATCH /repos/{owner}/{repo}/pulls/{pull_number}': {
    answer: updatePull,
    accepts: ['title', 'body', 'state', 'base'],
  },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/files': {
    answer: (model, asked) =>
      new Listing(model.filesOf(pullAt(model, asked)).slice(0, MOST_FILES), (file) => fileShape(model.git, file)),
    paging: 'page',
  },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/commits': {
    answer: (model, asked) =>
      new Listing(model.commitsOf(pullAt(model, asked)).slice(0, MOST_COMMITS), (oid) =>
        commitShape(model, model.git, oid),
      ),
    paging: 'page',
  },
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers': {
    answer: request,
    status: 201,
    accepts: ASKED,
  },
  'DELETE /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers': { answer: unrequest, accepts: ASKED },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews': {
    answer: (model, asked) => new Listing(pullAt(model, asked).reviews, (review) => reviewShape(model, review)),
    paging: 'page',
  },
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews': {
    answer: createReview,
    accepts: ['event', 'body', 'commit_id'],
  },
  'PUT /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}': { answer: changeReview, accepts: ['body'] },
  'PUT /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}/dismissals': {
    answer: dismiss,
    accepts: ['message', 'event'],
  },
};
