import * as changes from './changes.ts';
import { found, notSimulated, Refusal } from './errors.ts';
import { BOT, type Model, NO_COMMIT, type PullState, type Reviewer, sameName } from './model.ts';
import { commentShape, labelShapes, pullShape, userShape } from './shapes.ts';

export const MOST_FILES = 3000;

type PathParameter = 'owner' | 'repo' | 'org' | 'team_slug' | 'username' | 'name' | 'file_sha';
type PathNumber = 'pull_number' | 'issue_number' | 'comment_id' | 'account_id';

/** A route reads only the parameters in its own template, and a body that has passed GitHub's description. */
export interface RestRequest {
  path: Record<PathParameter | PathNumber, string>;
  query: URLSearchParams;
  body: { body: string; labels?: (string | { name: string })[]; reviewers?: string[]; team_reviewers?: string[] };
}

export interface Route {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  template: string;
  status: number;
  answer(model: Model, request: RestRequest): unknown;
  /** How a list is paged: by `page`, or by the cursor `after`. */
  paging?: 'page' | 'after';
  filters?: string[];
  servesForks?: boolean;
}

function listFiles(model: Model, { path }: RestRequest): object[] {
  const files = model.filesOf(model.pull(Number(path.pull_number))).slice(0, MOST_FILES);
  return files.map((file) => ({
    sha: file.blob,
    status: file.status,
    filename: file.path,
    previous_filename: file.previous,
  }));
}

function listActivity(model: Model, { path, query }: RestRequest): object[] {
  const branches = model.branches.filter(({ repository }) => sameName(repository, `${path.owner}/${path.repo}`));
  found(branches[0], `repository ${path.owner}/${path.repo}`);
  const wanted = query.get('ref')?.replace(/^refs\/heads\//, '');
  return branches
    .filter(({ name }) => wanted === undefined || name === wanted)
    .flatMap(({ name, pushes }) => pushes.map((push) => ({ ...push, ref: `refs/heads/${name}` })))
    .sort((one, other) => other.id - one.id)
    .map(({ id, by, before, after, at, force, ref }) => {
      const activity_type = force ? 'force_push' : before === NO_COMMIT ? 'branch_creation' : 'push';
      return { id, before, after, ref, timestamp: at, activity_type, actor: userShape(model, by) };
    });
}

function getBlob(model: Model, { path: { file_sha: sha } }: RestRequest): object {
  if (!/^[0-9a-f]{40}$/.test(sha)) throw new Refusal(422, 'The sha parameter must be 40 hexadecimal characters');
  const object = model.git.object(sha);
  const bytes = found(object?.type === 'blob' ? object.bytes : undefined, `blob ${sha}`);
  return { sha, size: bytes.length, encoding: 'base64', content: bytes.toString('base64').replace(/.{1,60}/g, '$&\n') };
}

function checkCollaborator(model: Model, { path }: RestRequest): void {
  found(model.accessOf(path.username), `collaborator "${path.username}"`);
}

/** Everyone can read a public repository, and `permission` knows only the three oldest roles. */
function getPermission(model: Model, { path }: RestRequest): object {
  const login = model.login(path.username);
  const role = model.accessOf(login) ?? 'read';
  const permission = role === 'maintain' ? 'write' : role === 'triage' ? 'read' : role;
  return { permission, role_name: role, user: { ...userShape(model, login), role_name: role } };
}

function getUser(model: Model, { path }: RestRequest): object {
  const login = [...Object.keys(model.world.users), BOT].find((name) => String(model.idOf(name)) === path.account_id);
  return userShape(model, found(login, `account ${path.account_id}`));
}

function listMembers(model: Model, { path }: RestRequest): object[] {
  if (model.world.canReadTeams === false) throw new Refusal(403, 'Resource not accessible by integration');
  const isOurs = sameName(model.world.repository.split('/')[0] ?? '', path.org);
  const members = found(isOurs ? model.membersOf(path.team_slug) : undefined, `team ${path.org}/${path.team_slug}`);
  return members.map((login) => userShape(model, login));
}

function did(model: Model, pull: PullState, text: string, body?: string): void {
  model.botActions.push({ pull: pull.number, text, ...(body === undefined ? {} : { body }) });
}

function addLabels(model: Model, { path, body }: RestRequest): object[] {
  const pull = model.pull(Number(path.issue_number));
  const labels = body?.labels ?? notSimulated('a body without "labels"');
  const names = labels.map((label) => (typeof label === 'string' ? label : label.name));
  for (const name of changes.addLabels(model, pull, BOT, names)) did(model, pull, `added label ${name}`);
  return labelShapes(pull);
}

function removeLabel(model: Model, { path }: RestRequest): object[] {
  const pull = model.pull(Number(path.issue_number));
  changes.removeLabel(model, pull, BOT, path.name);
  did(model, pull, `removed label ${path.name}`);
  return labelShapes(pull);
}

function reviewersIn(model: Model, body: RestRequest['body'] | undefined): Reviewer[] {
  const users = new Set(body?.reviewers?.map((login) => model.findLogin(login) ?? login));
  const teams = new Set(body?.team_reviewers);
  // A token that cannot see the organization's teams cannot name one either.
  if (teams.size > 0 && model.world.canReadTeams === false) {
    throw new Refusal(422, 'Validation Failed: could not resolve the requested team');
  }
  return changes.requestsOf({ users, teams });
}

function requestReviews(model: Model, { path, body }: RestRequest): object {
  const pull = model.pull(Number(path.pull_number));
  const added = changes.requestReviews(model, pull, BOT, reviewersIn(model, body));
  if (added.length > 0) did(model, pull, `requested review from ${added.map(changes.nameOf).join(', ')}`);
  return pullShape(model, pull);
}

function removeRequests(model: Model, { path, body }: RestRequest): object {
  const pull = model.pull(Number(path.pull_number));
  const reviewers = reviewersIn(model, body);
  const unknown = reviewers.find(
    (who) => !(who.user === undefined ? model.membersOf(who.team) : model.findLogin(who.user)),
  );
  if (unknown) throw new Refusal(422, `Validation Failed: could not resolve ${changes.nameOf(unknown)}`);
  for (const reviewer of reviewers) {
    if (changes.removeRequest(model, pull, BOT, reviewer)) {
      did(model, pull, `removed the review request for ${changes.nameOf(reviewer)}`);
    }
  }
  return pullShape(model, pull);
}

function addComment(model: Model, { path, body }: RestRequest): object {
  const pull = model.pull(Number(path.issue_number));
  const post = changes.addComment(model, pull, BOT, body.body);
  did(model, pull, 'commented', post.body);
  return commentShape(model, post);
}

function editComment(model: Model, { path, body }: RestRequest): object {
  const posts = model.pulls.flatMap((pull) => pull.comments.map((post) => ({ pull, post })));
  const match = posts.find(({ post }) => String(post.id) === path.comment_id);
  const { pull, post } = found(match, `comment ${path.comment_id}`);
  changes.editComment(model, pull, post, BOT, body.body);
  did(model, pull, 'edited a comment', post.body);
  return commentShape(model, post);
}

const REPO = '/repos/{owner}/{repo}';
const PULL = `${REPO}/pulls/{pull_number}`;
const ISSUE = `${REPO}/issues/{issue_number}`;

export const ROUTES: Route[] = [
  { method: 'GET', template: `${PULL}/files`, status: 200, answer: listFiles, paging: 'page' },
  {
    method: 'GET',
    template: `${REPO}/activity`,
    status: 200,
    answer: listActivity,
    paging: 'after',
    filters: ['ref'],
    servesForks: true,
  },
  { method: 'GET', template: `${REPO}/git/blobs/{file_sha}`, status: 200, answer: getBlob },
  { method: 'GET', template: `${REPO}/collaborators/{username}`, status: 204, answer: checkCollaborator },
  { method: 'GET', template: `${REPO}/collaborators/{username}/permission`, status: 200, answer: getPermission },
  { method: 'GET', template: '/user/{account_id}', status: 200, answer: getUser },
  {
    method: 'GET',
    template: '/orgs/{org}/teams/{team_slug}/members',
    status: 200,
    answer: listMembers,
    paging: 'page',
  },
  { method: 'POST', template: `${ISSUE}/labels`, status: 200, answer: addLabels },
  { method: 'DELETE', template: `${ISSUE}/labels/{name}`, status: 200, answer: removeLabel },
  { method: 'POST', template: `${PULL}/requested_reviewers`, status: 201, answer: requestReviews },
  { method: 'DELETE', template: `${PULL}/requested_reviewers`, status: 200, answer: removeRequests },
  { method: 'POST', template: `${ISSUE}/comments`, status: 201, answer: addComment },
  { method: 'PATCH', template: `${REPO}/issues/comments/{comment_id}`, status: 200, answer: editComment },
];
