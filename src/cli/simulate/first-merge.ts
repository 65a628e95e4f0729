import { readFileSync, statSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import type { Config } from '../../config/schema.ts';
import { spell } from '../../features/merge/rules/commands/command.ts';
import { readCheckout } from '../../features/setup/checkout.ts';
import { isDoubtful } from '../../map/accounts.ts';
import { Ownership } from '../../map/ownership.ts';
import type { PackageFacts } from '../../map/types.ts';
import type { World } from '../../simulator/github/index.ts';
import type { Scenario } from '../../simulator/scenario/load.ts';
import { step } from '../../simulator/scenario/step-schema.ts';
import { describeMaintainers, readPackages } from '../maps/read-packages.ts';
import { borrowedFolder, folderTree } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';

export interface FirstMergeOptions {
  repo: string;
  borrowed?: string | undefined;
  package?: string | undefined;
}

/** Ids for made-up accounts start above any that GitHub has given out. */
const UNUSED_ID = 2_000_000_000;

interface Team {
  organisation: string;
  slug: string;
}

interface Caller {
  login: string;
  id?: number;
  /** The owner, where that is a team and the caller a made-up member. */
  team?: Team;
}

function callerFor(facts: PackageFacts, except: string | undefined): Caller | undefined {
  const {
    maintainers: [person],
    logins = [],
  } = facts;
  if (person) return person;
  const login = logins.find((each) => !each.includes('/') && each.toLowerCase() !== except);
  if (login) return { login };
  const [team] = teamsOf(facts);
  return team && { login: 'team-member', team };
}

/** The repository's `owner` comes last: files name an organization as readily as a person. */
async function choose(
  options: FirstMergeOptions,
  { layout }: Config,
  owner: string | undefined,
): Promise<[PackageFacts, Caller]> {
  const { repo, package: name } = options;
  const borrowed = options.borrowed === undefined ? undefined : borrowedFolder(layout, options.borrowed);
  const all = await readPackages(new Ownership(folderTree('--repo', repo), layout, { borrowed }));
  if (all.length === 0) throw new UsageError(`No package was found in ${resolve(repo)}. "upkeep map" says why.`);
  const wanted = all.filter((facts) => name === undefined || facts.name === name);
  const [first] = wanted;
  if (!first) throw new UsageError(`--package ${name}: no such package. "upkeep map" lists them.`);
  for (const except of [owner, undefined]) {
    for (const facts of [...wanted.filter((each) => !isDoubtful(each)), ...wanted]) {
      const caller = callerFor(facts, except);
      if (caller) return [facts, caller];
    }
  }
  const unread = wanted.find(isDoubtful);
  const cause =
    name === undefined
      ? `No package has a known maintainer${unread ? `. One is ${unread.name} ${describeMaintainers(unread)}` : ''}.`
      : `${name} has no known maintainer: ${describeMaintainers(first)}.`;
  const fix =
    layout.borrow && !borrowed
      ? `Name a checkout of ${layout.borrow.repository} with --borrowed DIR.`
      : '"upkeep map" lists who maintains what.';
  throw new UsageError(`${cause} ${fix}`);
}

/** A package is a folder or a single file. */
function harmlessChange(repo: string, { folder }: PackageFacts): Record<string, string> {
  const path = join(repo, folder);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return { [folder]: `${readFileSync(path, 'utf8')}\n` };
  return { [posix.join(folder, 'simulated-fix.txt')]: 'A fix.\n' };
}

/** The teams that the caller is put in, each with what the reader must arrange on GitHub to match. */
function membershipsOf({ login, id, team }: Caller, { teams }: Config): Map<string, string> {
  const memberships = new Map<string, string>();
  if (teams.maintainers) memberships.set(teams.maintainers, `${login} is in the team ${teams.maintainers}.`);
  if (team) memberships.set(team.slug, `${login} is in the team ${team.slug}, which an App's token can read.`);
  else if (id === undefined && !teams.maintainers)
    memberships.set('simulated-collaborators', `${login} is a collaborator, with the triage role.`);
  return memberships;
}

/** The bot reads every team that owns a package, whoever asks for the merge. */
function teamsOf({ logins = [] }: PackageFacts): Team[] {
  return logins.flatMap((owner) => {
    const [organisation, slug] = owner.split('/');
    return organisation && slug ? { organisation, slug } : [];
  });
}

/** A scenario in which one of the folder's own maintainers merges a fix, and what it takes for granted. */
export async function firstMerge(options: FirstMergeOptions): Promise<Scenario & { assumptions: string[] }> {
  const { repo } = options;
  const config = await loadConfig(folderTree('--repo', repo));
  const { remote, defaultBranch } = await readCheckout(repo);
  const owner = remote?.repository.split('/')[0]?.toLowerCase();
  const [facts, caller] = await choose(options, config, owner);
  const { login, id = UNUSED_ID + 1 } = caller;
  const author = login.toLowerCase() === 'committer' ? 'another-committer' : 'committer';
  // The simulator's repository belongs to an organization, which cannot have a person's login.
  const isOwner = login.toLowerCase() === owner;
  const { branches, checks } = config.merge;
  const branch = defaultBranch ?? branches.find((each) => /^[\w./-]+$/.test(each)) ?? 'master';
  const memberships = membershipsOf(caller, config);
  const owning = teamsOf(facts);
  const others = owning.map(({ slug }) => slug).filter((slug) => !memberships.has(slug));
  const world: World = {
    repository: remote && !isOwner ? remote.repository : `${owning[0]?.organisation ?? 'example'}/packages`,
    folder: resolve(repo),
    branches: { [branch]: {} },
    mergeQueue: false,
    users: { [login]: id, [author]: UNUSED_ID },
    teams: {
      ...Object.fromEntries(others.map((slug) => [slug, { access: 'triage', members: [] }])),
      ...Object.fromEntries([...memberships.keys()].map((slug) => [slug, { access: 'triage', members: [login] }])),
      [config.teams.committers ?? 'simulated-committers']: { access: 'write', members: [author] },
    },
  };
  const passed = checks.required.length > 0 ? checks.required : ['build'];
  const steps = [
    { open: { by: author, title: `${facts.name}: fix the build`, files: harmlessChange(repo, facts) } },
    { checks: Object.fromEntries(passed.map((check) => [check, 'success'])) },
    { comment: { by: login, body: spell(config.command, 'merge') } },
    { run: 'events' },
  ].map((each) => step.parse(each));
  const name = `${login} merges a fix to ${facts.name}`;
  const assumptions = [
    ...(isOwner && caller.id === undefined ? [`${login} is a person, and not an organization.`] : []),
    ...memberships.values(),
    ...others.map((slug) => `An App's token can read the team ${slug}.`),
  ];
  return { world, cases: [{ name, steps, expect: { state: 'merged' } }], assumptions };
}
