import * as changes from './changes.ts';
import { described, faultIn } from './descriptions.ts';
import { BOT, found, type Model, Refusal } from './model.ts';
import { commentShape, pullShape, userShape } from './shapes.ts';

const MOST_FILES = 3000;

/** Path and query parameters, and a body that has passed GitHub's description. */
type Input = Record<'owner' | 'repo' | 'org' | 'team_slug' | 'username' | 'name' | 'ref' | 'body', string> &
  Record<'pull_number' | 'issue_number' | 'comment_id' | 'account_id', string> & {
    labels?: string[];
    reviewers?: string[];
    team_reviewers?: string[];
  };

type Handler = (model: Model, input: Input) => [status: number, body?: unknown];

const REPO = '/repos/{owner}/{repo}';

const ROUTES: Record<string, Handler> = {
  [`GET ${REPO}/pulls/{pull_number}/files`]: (model, input) => {
    const pull = model.pull(Number(input.pull_number));
    const files = model.git.changes(model.baseOf(pull), pull.head.oid).slice(0, MOST_FILES);
    return [200, files.map(({ status, path, previous }) => ({ status, filename: path, previous_filename: previous }))];
  },
  [`GET ${REPO}/activity`]: (model, { owner, repo, ref }) => {
    const pull = model.pulls.find(
      ({ head }) => head.repository === `${owner}/${repo}` && ref === `refs/heads/${head.branch}`,
    );
    const pushes = (pull?.pushes ?? []).map(({ before, after, at, force }) => {
      const activity_type = force ? 'force_push' : /^0+$/.test(before) ? 'branch_creation' : 'push';
      return { before, after, ref, timestamp: at, activity_type };
    });
    return [200, pushes];
  },
  [`GET ${REPO}/collaborators/{username}`]: (model, { username }) => {
    found(model.accessOf(model.login(username)), `collaborator ${username}`);
    return [204];
  },
  [`GET ${REPO}/collaborators/{username}/permission`]: (model, { username }) => {
    const login = model.login(username);
    const role = model.accessOf(login) ?? 'read';
    const permission = role === 'maintain' ? 'write' : role === 'triage' ? 'read' : role;
    return [200, { permission, role_name: role, user: userShape(model, login) }];
  },
  'GET /user/{account_id}': (model, input) => {
    const login = Object.keys(model.world.users).find((name) => model.idOf(name) === Number(input.account_id));
    return [200, userShape(model, found(login, 'such account'))];
  },
  'GET /orgs/{org}/teams/{team_slug}/members': (model, { org, team_slug }) => {
    if (model.world.canReadTeams === false) throw new Refusal(403, 'Resource not accessible by integration');
    const team = model.world.repository.startsWith(`${org}/`) ? model.world.teams[team_slug] : undefined;
    return [200, found(team, 'such team').members.map((login) => userShape(model, login))];
  },
  [`POST ${REPO}/issues/{issue_number}/labels`]: (model, { issue_number, labels = [] }) => {
    const pull = model.pull(Number(issue_number));
    changes.addLabels(model, pull, BOT, labels);
    model.botActions.push({ pull: pull.number, text: `labels it ${labels.map((name) => `"${name}"`).join(', ')}` });
    return [200, [...pull.labels].map((name) => ({ name }))];
  },
  [`DELETE ${REPO}/issues/{issue_number}/labels/{name}`]: (model, input) => {
    const pull = model.pull(Number(input.issue_number));
    changes.removeLabel(model, pull, BOT, input.name);
    model.botActions.push({ pull: pull.number, text: `removes the label "${input.name}"` });
    return [200, [...pull.labels].map((name) => ({ name }))];
  },
  [`POST ${REPO}/pulls/{pull_number}/requested_reviewers`]: (
    model,
    { pull_number, reviewers = [], team_reviewers = [] },
  ) => {
    const pull = model.pull(Number(pull_number));
    changes.requestReviews(model, pull, reviewers, team_reviewers);
    model.botActions.push({
      pull: pull.number,
      text: `asks ${[...reviewers, ...team_reviewers].join(', ')} to review`,
    });
    return [201, pullShape(model, pull)];
  },
  [`POST ${REPO}/issues/{issue_number}/comments`]: (model, { issue_number, body }) => {
    const pull = model.pull(Number(issue_number));
    const post = changes.newPost(model, pull, BOT, body);
    pull.comments.push(post);
    model.botActions.push({ pull: pull.number, text: 'replies', body });
    return [201, commentShape(model, post)];
  },
  [`PATCH ${REPO}/issues/comments/{comment_id}`]: (model, { comment_id, body }) => {
    const posts = model.pulls.flatMap((pull) => pull.comments.map((post) => ({ pull, post })));
    const { pull, post } = found(
      posts.find(({ post }) => post.id === Number(comment_id)),
      'such comment',
    );
    changes.editPost(model, pull, post, BOT, body);
    model.botActions.push({ pull: pull.number, text: 'updates its reply', body });
    return [200, commentShape(model, post)];
  },
};

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

function pageOf(items: unknown[], url: URL): Pick<Answer, 'body' | 'headers'> {
  const size = Math.min(Number(url.searchParams.get('per_page')) || 30, 100);
  const page = Number(url.searchParams.get('page')) || 1;
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  const headers: Record<string, string> = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { body: items.slice((page - 1) * size, page * size), headers };
}

export function answerRest(model: Model, method: string, url: URL, body: object | undefined): Answer {
  for (const [route, handler] of Object.entries(ROUTES)) {
    const groups = new RegExp(`^${route.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`).exec(
      `${method} ${url.pathname}`,
    )?.groups;
    if (!groups) continue;
    const path = Object.fromEntries(Object.entries(groups).map(([name, value]) => [name, decodeURIComponent(value)]));
    const isElsewhere = path.repo && `${path.owner}/${path.repo}` !== model.world.repository;
    if (isElsewhere && !route.endsWith('/activity')) break;
    const fault = method === 'POST' || method === 'PATCH' ? faultIn(`${route} request`, body) : undefined;
    if (fault) throw new Refusal(422, `Invalid request: ${fault}`);
    const [status, reply] = handler(model, {
      ...Object.fromEntries(url.searchParams),
      ...body,
      ...path,
    } as object as Input);
    const answer = method === 'GET' && Array.isArray(reply) ? pageOf(reply, url) : { body: reply };
    return { ...answer, status, body: reply === undefined ? undefined : described(`${route} ${status}`, answer.body) };
  }
  throw new Refusal(404, 'Not Found');
}
