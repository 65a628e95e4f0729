import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from './acts/index.ts';
import { found } from './errors.ts';
import { EMPTY_TREE } from './git/objects.ts';
import { exportObjects, runGit, scratchWith } from './git/real-git.ts';
import { diffTrees } from './git/trees.ts';
import { shownChecks } from './state/checks.ts';
import { pendingInvitations } from './state/memberships.ts';
import type { Model } from './state/model.ts';
import { type Issue, type Item, nameOf, type Post, type Pull } from './state/records.ts';
import type { IssueSummary, PostDetails, PullDetails, PullSummary } from './types.ts';

/** Looks at the world without a request, so nothing is counted or set off. */
export interface Views {
  /** The login behind the token. */
  bot: string;
  pulls(): PullSummary[];
  pull(number: number): PullDetails;
  issues(): IssueSummary[];
  /** How many comments the bot created on a pull request or issue, deleted ones included. */
  posted(number: number): number;
  /** The files of a branch or commit, each as its mode and object id. */
  tree(revision: string): Map<string, string>;
  /** What GitHub lists as a pull request's files, with both ends of a rename. */
  changedPaths(number: number): string[];
  labels(): { name: string; color: string; description: string | null }[];
  /** Name to commit. */
  branches(): Record<string, string>;
  /** The text of `revision:path`. */
  file(expression: string): string | undefined;
  /** The logins in a team, and those with a pending invitation to it. */
  team(slug: string): { members: string[]; invited: string[] };
  /** The .tar.gz that GitHub offers for a tag, branch or commit of any repository in the world. */
  archive(repository: string, ref: string): Buffer | undefined;
  /** Makes the folder a real git checkout of the branch, with the same commits. */
  checkOut(folder: string, branch?: string): void;
}

function botBodies({ bot }: Model, posts: Post[]): string[] {
  return posts.filter(({ author }) => author === bot).map(({ body }) => body);
}

function labelsOf({ labels }: Item): string[] {
  return [...labels].map(({ name }) => name).sort();
}

function summarizePull(model: Model, pull: Pull): PullSummary {
  return {
    number: pull.number,
    state: pull.state,
    labels: labelsOf(pull),
    reviewers: [...pull.requests].map(nameOf).sort(),
    comments: botBodies(model, pull.comments),
    reviews: botBodies(model, pull.reviews),
  };
}

function summarizeIssue(model: Model, issue: Issue): IssueSummary {
  const { number, state, title, body } = issue;
  return { number, state, title, body, labels: labelsOf(issue), comments: botBodies(model, issue.comments) };
}

function postDetails({ id, author, body, at, edits, reactions, minimized }: Post): PostDetails {
  const editors = edits.map(({ editor }) => editor.login);
  return { id, author: author.login, body, at, editors, reactions: [...reactions], minimized: minimized !== undefined };
}

function pullDetails(model: Model, pull: Pull): PullDetails {
  const statuses = shownChecks(model, pull.headOid).filter(({ run }) => !run);
  return {
    ...summarizePull(model, pull),
    title: pull.title,
    body: pull.body,
    author: pull.author.login,
    draft: pull.draft,
    base: pull.base.name,
    branch: pull.head.name,
    head: pull.headOid,
    autoMerge: pull.autoMerge !== undefined,
    mergeCommit: pull.merged?.commit,
    allComments: pull.comments.map(postDetails),
    allReviews: pull.reviews.map((review) => ({ ...postDetails(review), state: review.state, commit: review.oid })),
    statuses: Object.fromEntries(statuses.map(({ name, result }) => [name, result])),
  };
}

function treeAt({ repository, git }: Model, revision: string): Map<string, string> {
  const { tree } = git.read(found(repository.findCommit(revision), `commit "${revision}"`));
  return new Map(
    diffTrees(git.store, EMPTY_TREE, tree).map(({ path, after }) => [path, `${after?.mode} ${after?.oid}`]),
  );
}

function checkOut({ repository, git }: Model, folder: string, name: string): void {
  const { oid } = found(repository.branches.get(name), `branch "${name}"`);
  mkdirSync(folder, { recursive: true });
  runGit(folder, ['init', '--quiet', '--template=']);
  exportObjects(git.store, [oid], join(folder, '.git'));
  writeFileSync(join(folder, '.git/HEAD'), `ref: refs/heads/${name}\n`);
  runGit(folder, ['reset', '--quiet', '--hard', oid]);
}

function archive(model: Model, fullName: string, ref: string): Buffer | undefined {
  const repository = model.findRepository(fullName);
  const oid = repository?.findCommit(ref);
  if (!repository || oid === undefined) return undefined;
  const suffix = ref
    .replace(/^refs\/\w+\//, '')
    .replace(/^v(?=\d)/, '')
    .replaceAll('/', '-');
  const args = ['archive', '--format=tar.gz', `--prefix=${repository.name}-${suffix}/`, oid];
  return runGit(scratchWith(repository.git.store, [oid]), args).stdout;
}

export function viewsOf(model: Model): Views {
  const { repository, people } = model;
  return {
    bot: model.bot.login,
    pulls: () => model.pulls.map((pull) => summarizePull(model, pull)),
    pull: (number) => attempt(() => pullDetails(model, model.pull(number))),
    issues: () => model.items.flatMap((item) => (item.kind === 'issue' ? summarizeIssue(model, item) : [])),
    posted: (number) => attempt(() => model.item(number).posted),
    tree: (revision) => attempt(() => treeAt(model, revision)),
    changedPaths: (number) =>
      attempt(() =>
        model
          .filesOf(model.pull(number))
          .flatMap(({ path, previous }) => (previous === undefined ? path : [previous, path])),
      ),
    labels: () => [...model.labels.values()].map(({ id: _id, ...label }) => label),
    branches: () => Object.fromEntries([...repository.branches].map(([name, { oid }]) => [name, oid])),
    file(expression: string): string | undefined {
      const object = model.git.store.find(repository.lookUp(expression) ?? '');
      return object?.type === 'blob' ? object.read().toString() : undefined;
    },
    team(slug: string): { members: string[]; invited: string[] } {
      const team = attempt(() => people.team(slug));
      const invited = pendingInvitations(model).flatMap(({ teams, invitee }) => (teams.has(team) ? invitee.login : []));
      return { members: people.membersOf(team).map(nameOf).sort(), invited: invited.sort() };
    },
    archive: (fullName, ref) => archive(model, fullName, ref),
    checkOut: (folder, branch = repository.defaultBranch.name) => attempt(() => checkOut(model, folder, branch)),
  };
}
