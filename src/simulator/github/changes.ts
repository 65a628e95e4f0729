import { BOT, type Model, type Post, type PullState, Refusal } from './model.ts';

// Changes to a pull request, under the rules that GitHub holds people and bots to alike.

const LONGEST_BODY = 65_536;
const MOST_LABELS = 100;
const MOST_REVIEWERS = 15;

function record(model: Model, pull: PullState, event: Omit<PullState['timeline'][number], 'at'>): void {
  pull.timeline.push({ ...event, at: model.now });
  pull.updatedAt = model.now;
}

function checkBody(body: string): void {
  if (body.length > LONGEST_BODY) throw new Refusal(422, `Body is too long (maximum is ${LONGEST_BODY} characters)`);
}

export function newPost(model: Model, pull: PullState, author: string, body: string): Post {
  checkBody(body);
  pull.updatedAt = model.now;
  return { id: model.nextId(), author, body, at: model.now, edits: [] };
}

export function editPost(model: Model, pull: PullState, post: Post, editor: string, body: string): void {
  checkBody(body);
  if (editor !== post.author && !model.canWrite(editor)) throw new Refusal(403, `${editor} may not edit that comment`);
  post.body = body;
  post.edits.push({ editor, at: model.now });
  pull.updatedAt = model.now;
}

export function addLabels(model: Model, pull: PullState, actor: string, names: string[]): void {
  if (new Set([...pull.labels, ...names]).size > MOST_LABELS) throw new Refusal(422, 'Too many labels');
  for (const label of names.filter((name) => !pull.labels.has(name))) {
    pull.labels.add(label);
    record(model, pull, { type: 'LabeledEvent', actor, label });
  }
}

export function removeLabel(model: Model, pull: PullState, actor: string, label: string): void {
  if (!pull.labels.delete(label)) throw new Refusal(404, `The pull request has no label "${label}"`);
  record(model, pull, { type: 'UnlabeledEvent', actor, label });
}

/** One bad name fails the whole batch. */
export function requestReviews(model: Model, pull: PullState, logins: string[], teams: string[]): void {
  const known = Object.keys(model.world.users);
  const users = logins.map((login) => known.find((name) => name.toLowerCase() === login.toLowerCase()) ?? login);
  if (users.includes(pull.author)) throw new Refusal(422, 'Review cannot be requested from pull request author');
  if (users.some((user) => !model.accessOf(user)) || teams.some((team) => !model.world.teams[team])) {
    throw new Refusal(422, 'Reviews may only be requested from collaborators');
  }
  if (new Set([...pull.users, ...users]).size + new Set([...pull.teams, ...teams]).size > MOST_REVIEWERS) {
    throw new Refusal(422, 'Too many reviewers');
  }
  for (const user of users) {
    pull.users.add(user);
    record(model, pull, { type: 'ReviewRequestedEvent', actor: BOT, user });
  }
  for (const team of teams) {
    pull.teams.add(team);
    record(model, pull, { type: 'ReviewRequestedEvent', actor: BOT, team });
  }
}

export function removeRequest(model: Model, pull: PullState, actor: string, name: string): void {
  if (pull.users.delete(name)) record(model, pull, { type: 'ReviewRequestRemovedEvent', actor, user: name });
  else if (pull.teams.delete(name)) record(model, pull, { type: 'ReviewRequestRemovedEvent', actor, team: name });
  else throw new Refusal(422, `${name} is not asked to review`);
}

export function leaveQueue(model: Model, pull: PullState, actor: string): void {
  pull.state = 'open';
  record(model, pull, { type: 'RemovedFromMergeQueueEvent', actor });
}

export function assertMergeable(model: Model, pull: PullState, expectedHead: string | undefined): void {
  if (pull.state !== 'open') throw new Refusal(422, `Pull request is already ${pull.state}`);
  if (pull.draft) throw new Refusal(422, 'Pull request is still a draft');
  if (expectedHead && expectedHead !== pull.head.oid) throw new Refusal(409, 'Head branch was modified');
  if (!model.git.mergedTree(model.baseOf(pull), pull.head.oid)) throw new Refusal(405, 'Pull request is not mergeable');
}

/** A rebase is played as a squash: the tree is the same. */
export function merge(model: Model, pull: PullState, method: string): void {
  const base = model.baseOf(pull);
  const tree = model.git.mergedTree(base, pull.head.oid);
  if (!tree) {
    leaveQueue(model, pull, BOT);
    return;
  }
  const parents = method === 'MERGE' ? [base, pull.head.oid] : [base];
  model.branches.set(pull.base, model.git.commitTree(tree, parents, pull.title, model.now));
  Object.assign(pull, { state: 'merged', baseAtMerge: base, updatedAt: model.now });
}
