import { posix } from 'node:path';
import { failedWith } from '../github/errors.ts';
import type { RawPull } from '../github/pull-schema.ts';
import { completePull } from '../github/read-pull.ts';
import { RemoteTree } from '../github/remote-tree.ts';
import { readLastPush } from '../github/repository.ts';
import { memo } from '../memo.ts';
import { packageFolderOf } from '../ownership/layout.ts';
import { ownersOf, readOwners } from '../ownership/owners-file.ts';
import { Ownership } from '../ownership/ownership.ts';
import { askEach } from '../ownership/tree.ts';
import { mayHoldCommand } from '../rules/command.ts';
import type { Facts, MergeEvidence, Pull, Touched } from '../rules/facts.ts';
import { possibleMergers, verdicts } from '../rules/people.ts';
import type { Session } from './session.ts';

const MERGERS_NAMED = 10;

async function observeTouched(session: Session, pull: Pull): Promise<Touched> {
  const { commit } = pull.base;
  if (!commit || pull.state !== 'open')
    return { packages: [], outside: pull.paths, newFolders: [], elsewhere: [], changes: [], owners: [] };
  const { layout } = session.config;
  const tree = memo(session.trees, commit, () => new RemoteTree(session.client, commit));
  const folderOf = new Map(pull.paths.map((path) => [path, packageFolderOf(layout, path)]));
  const folders = [...new Set(folderOf.values())].filter((folder) => folder !== undefined);
  const packages = await memo(session.ownerships, commit, () => new Ownership(tree, layout)).packagesIn(folders);
  const owners = session.owners.get(commit) ?? (await readOwners(tree, session.config.owners));
  session.owners.set(commit, owners);
  return {
    packages: [...packages.values()],
    outside: pull.paths.filter((path) => !packages.has(folderOf.get(path) ?? '')),
    newFolders: folders.filter((folder) => !packages.has(folder)),
    elsewhere: [],
    changes: [],
    owners: [...new Set(pull.paths.flatMap((path) => ownersOf(owners, path)))],
  };
}

async function observeStanding({ config, people }: Session, pull: Pull): Promise<Facts['standing']> {
  const { teams } = config;
  if (!config.merge.enabled || pull.state !== 'open') return { committers: new Set(), maintainersTeam: undefined };
  try {
    const maintainersTeam = teams.maintainers ? await people.teamMembers(teams.maintainers) : undefined;
    if (teams.committers) return { committers: await people.teamMembers(teams.committers), maintainersTeam };
    const committers = new Set<number>();
    for (const account of [pull.author, ...verdicts(pull).map(({ author }) => author)]) {
      if (account && !account.isBot && (await people.canWrite(account))) committers.add(account.id);
    }
    return { committers, maintainersTeam };
  } catch (error) {
    if (failedWith(error, 'forbidden')) return { unreadable: error.message };
    throw error;
  }
}

export async function observe(session: Session, raw: RawPull): Promise<Facts> {
  const { client, config, repository } = session;
  const pull = await completePull(client, raw, repository.botLogin, (body) => mayHoldCommand(body, config.command));
  return {
    config,
    now: session.client.githubTime,
    organization: client.owner,
    defaultBranch: repository.defaultBranch.name,
    botLogin: repository.botLogin,
    ownWorkflow: session.options.ownWorkflow,
    pull,
    touched: await observeTouched(session, pull),
    standing: await observeStanding(session, pull),
  };
}

export async function observeEvidence({ client, people }: Session, facts: Facts): Promise<MergeEvidence> {
  const { pull, touched } = facts;
  if (pull.state !== 'open') return { lastPush: undefined, links: [], mergerLogins: [] };
  const head = new RemoteTree(client, pull.head.commit);
  const inPackages = pull.paths.filter((path) => !touched.outside.includes(path));
  const kinds = await askEach(head, inPackages, (path) => head.list(posix.dirname(path))?.get(posix.basename(path)));
  const mergerLogins: string[] = [];
  for (const { id } of possibleMergers(facts).slice(0, MERGERS_NAMED)) {
    const login = await people.currentLogin(id);
    if (login) mergerLogins.push(login);
  }
  return {
    links: inPackages.filter((_, index) => kinds[index] === 'symlink' || kinds[index] === 'submodule'),
    mergerLogins,
    lastPush: await readLastPush(client, pull.head),
  };
}
