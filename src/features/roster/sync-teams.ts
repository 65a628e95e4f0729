import { apply } from '../../core/pass.ts';
import { type Session, treeAt } from '../../core/session.ts';
import type { History } from '../../facts/own-branch.ts';
import { isSpent, isUntouched, openPullIn, sealed, whyNotOurs } from '../../facts/own-branch.ts';
import { GitHubError } from '../../github/client/errors.ts';
import { readFooting, readHistories } from '../../github/git/update-branches.ts';
import { listTeams, readRoles } from '../../github/people/organization.ts';
import {
  createCommit,
  createdItem,
  createdObject,
  createTree,
  moveBranch,
  openPull,
  rewordPull,
  withdrawPull,
} from '../../github/writes/update-writes.ts';
import { ask } from '../../map/tree.ts';
import { digestOf } from '../../support/digest.ts';
import { accountsIn, type Lists } from './rules/lists.ts';
import { readRosterMarker, withRosterMarker } from './rules/markers.ts';
import { formatTeamFile, parseTeamFile, type TeamFile, teamsToKeep, teamsToSync } from './rules/team-file.ts';
import type { Care, SyncResult } from './types.ts';
import { SYNC_WITHDRAWN, syncTitle, wordKept, wordSync } from './wording/sync.ts';

/** Stands for the objects that a dry run does not make. */
const UNMADE = 'unmade';

function fileAt(session: Session, commit: string): Promise<string | undefined> {
  const tree = treeAt(session, commit);
  return ask(tree, () => tree.read(session.config.layout.syncedTeams));
}

/** Throws if any team cannot be read, so that no part of the file passes for the whole. */
async function readWanted({ session, report }: Care, lists: Lists, current: TeamFile): Promise<TeamFile> {
  const { client, config, repository } = session;
  const teams = await listTeams(client);
  if (!teams.some(({ hasAccess }) => hasAccess))
    throw new Error('GitHub lists no team with access, so none is synced.');
  const wanted: TeamFile = {};
  for (const { slug, id, name, description } of teamsToSync(teams, config.roster.sync.exclude)) {
    wanted[slug] = { id, name, description, ...(await readRoles(client, slug)) };
  }
  const linked = new Set([...lists.teams.values()].flatMap(({ slug }) => slug ?? []));
  for (const [slug, why] of teamsToKeep(current, wanted, {
    teams,
    linked,
    seesAll: repository.botLogin.endsWith('[bot]'),
  })) {
    wanted[slug] = current[slug] as TeamFile[string];
    report.notices.push(wordKept(slug, why));
  }
  return wanted;
}

async function readHistory({ client, config }: Session): Promise<History> {
  const [history] = (await readHistories(client, [config.roster.sync.branch])).values();
  if (!history || history instanceof GitHubError) throw history;
  return history;
}

function whyHeld(history: History, botLogin: string): string | undefined {
  const open = openPullIn(history);
  if (open && readRosterMarker(open.body).teamSync?.withdrawn) return 'someone has reopened it';
  if (open) return whyNotOurs(history, open, botLogin);
  const isFree = !history.tip || isUntouched(history.tip) || isSpent(history);
  return isFree ? undefined : "its branch has someone else's commits; delete the branch to go on";
}

/** Where the description has lost its marker, the pull request's own file tells what was declined. */
async function findDeclined(session: Session, { pulls }: History, text: string): Promise<number | undefined> {
  for (const { state, body, head, number } of pulls) {
    // What was declined before the last merge was declined for another state of the file.
    if (state === 'merged') return undefined;
    const noted = readRosterMarker(body).teamSync;
    if (state === 'open' || noted?.withdrawn) continue;
    if (noted ? noted.digest === digestOf(text) : (await fileAt(session, head)) === text) return number;
  }
  return undefined;
}

async function pushFile(care: Care, { tip }: History, content: string): Promise<void> {
  const { client, config, repository } = care.session;
  const path = config.layout.syncedTeams;
  const footing = await readFooting(client, repository.defaultBranch.name);
  if (!footing) throw new Error(`The branch ${repository.defaultBranch.name} is gone.`);
  const entry = { path, mode: '100644', content };
  const tree = (await apply(care, createTree(footing.tree, [entry]), createdObject))?.sha ?? UNMADE;
  const commit = await apply(care, createCommit(footing.commit, tree, sealed(syncTitle(path), tree)), createdObject);
  await apply(care, moveBranch(footing.repositoryId, config.roster.sync.branch, tip?.commit, commit?.sha ?? UNMADE));
}

/** Keeps at most one pull request open, with the file as GitHub's teams would have it. */
export async function syncTeams(care: Care, lists: Lists): Promise<SyncResult> {
  const { session, report } = care;
  const { botLogin, defaultBranch } = session.repository;
  const path = session.config.layout.syncedTeams;
  const written = await fileAt(session, defaultBranch.commit);
  const current = parseTeamFile(written ?? '{}', path);
  const wanted = await readWanted(care, lists, current);
  const text = formatTeamFile(wanted);
  const history = await readHistory(session);
  const open = openPullIn(history);
  const isCurrent = text === (written ?? formatTeamFile({}));
  if (isCurrent && !open) return { status: 'current' };
  const held = whyHeld(history, botLogin);
  if (held) {
    report.notices.push(`The team sync${open ? `, #${open.number},` : ''} is left alone, as ${held}.`);
    return { status: 'held', pull: open?.number };
  }
  const digest = digestOf(text);
  if (isCurrent && open) {
    await apply(
      care,
      withdrawPull(open.number, withRosterMarker(SYNC_WITHDRAWN, { teamSync: { digest, withdrawn: true } })),
    );
    return { status: 'withdrawn', pull: open.number };
  }
  const declined = open ? undefined : await findDeclined(session, history, text);
  if (declined) return { status: 'declined', pull: declined };
  const isPushed = open && history.tip && !open.hasConflicts && (await fileAt(session, history.tip.commit)) === text;
  if (isPushed && readRosterMarker(open.body).teamSync?.digest === digest) return { status: 'open', pull: open.number };
  // The description comes last, so that whatever a crash leaves behind still looks out of date.
  if (!isPushed) await pushFile(care, history, text);
  const listed = new Set(accountsIn({ ...lists, maintainers: lists.reachable }).map(({ id }) => id));
  const summary = wordSync(current, JSON.parse(text), listed);
  const pull = { title: syncTitle(path), body: withRosterMarker(summary, { teamSync: { digest } }) };
  const call = open
    ? rewordPull(open.number, pull)
    : openPull(session.config.roster.sync.branch, defaultBranch.name, pull);
  const reply = await apply(care, call, createdItem);
  return { status: open ? 'refreshed' : 'opened', pull: reply?.number ?? open?.number };
}
