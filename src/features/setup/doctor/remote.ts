import { isDeepStrictEqual } from 'node:util';
import { ConfigError } from '../../../config/config-error.ts';
import { loadConfig } from '../../../config/load.ts';
import type { Config } from '../../../config/schema.ts';
import type { GitHubClient } from '../../../github/client/client.ts';
import { failedWith, GitHubError } from '../../../github/client/errors.ts';
import { RemoteTree } from '../../../github/git/remote-tree.ts';
import { labelsExist } from '../../../github/pulls/triage-reads.ts';
import {
  mayActionsOpenPulls,
  probeReads,
  readBranchRules,
  readSettings,
  type Settings,
  teamHasMembers,
} from '../../../github/repository/settings.ts';
import type { OwnerTeams } from '../pitfalls.ts';
import { proposesUpdates, type Use } from '../uses.ts';
import { checkBranchRules } from './branch-rules.ts';
import { checkBundles } from './bundle.ts';
import { about, type Finding, found, type Topic } from './finding.ts';

export interface Patient {
  /** The checkout's. Undefined when it is invalid. */
  config: Config | undefined;
  configPath: string;
  uses: Use[];
  owning: OwnerTeams | undefined;
}

const token = about('token');
const configuration = about('configuration');
const permissions = about('permissions');
const teams = about('teams');
const labels = about('labels');

function checkToken({ owner, name }: GitHubClient, { account, role, isArchived }: Settings): Finding[] {
  return found([
    token.ok(`It reaches ${owner}/${name} as ${account}.`),
    isArchived && token.fault('The repository is archived, so nothing can be written.', 'Unarchive it.'),
    role !== null &&
      !['write', 'maintain', 'admin'].includes(role) &&
      token.warning(
        `${account} has only ${role} access, so this token cannot merge.`,
        'Give upkeep another, if it is meant to act with this one.',
      ),
  ]);
}

async function checkCommitted(client: GitHubClient, settings: Settings, patient: Patient): Promise<Finding[]> {
  const { name, commit } = settings.defaultBranch;
  try {
    const committed = await loadConfig(new RemoteTree(client, commit), patient.configPath);
    if (!patient.config || isDeepStrictEqual(committed, patient.config)) return [];
    return [
      configuration.warning(
        `upkeep obeys the configuration on ${name}, which differs from this one.`,
        'Push your changes to the file, or pull the newer one.',
      ),
    ];
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return [configuration.fault(`On ${name}: ${error.message.split('\n')[0]}`, `Push a valid file to ${name}.`)];
  }
}

async function checkPermissions(client: GitHubClient, settings: Settings, uses: Use[]): Promise<Finding[]> {
  const reads = await probeReads(client, settings.defaultBranch.commit);
  const opensPulls = uses.some((use) => proposesUpdates(use) && use.isOwnToken);
  const mayOpen = !opensPulls || (await mayActionsOpenPulls(client));
  const allow = 'Allow it under Settings > Actions > General.';
  const keepsIssue = uses.some((use) => proposesUpdates(use) || use.task === 'roster');
  return found(
    [
      ...reads.map(
        ([scope, granted]) =>
          !granted && permissions.fault(`This token cannot read ${scope}.`, `Give it the permission ${scope}.`),
      ),
      mayOpen === false && permissions.fault('Workflows may not create pull requests, as updates need.', allow),
      mayOpen === undefined &&
        permissions.unchecked(
          'Whether workflows may create pull requests; only an administrator can read that.',
          allow,
        ),
      keepsIssue &&
        !settings.hasIssues &&
        permissions.warning(
          'Issues are off, so there can be no dashboard or roster report.',
          'Switch them on under Settings > General.',
        ),
      permissions.unchecked(
        'Whether a token may write or read checks, and what an App is granted: doctor tries no write.',
        "A run that lacks a permission names it. Compare the App's settings with the workflows.",
      ),
    ],
    permissions.ok(`This token reads ${reads.map(([scope]) => scope).join(', ')}.`),
  );
}

async function checkTeam(client: GitHubClient, team: string, place: string): Promise<Finding> {
  const [organization = '', slug = ''] = team.split('/');
  if (organization.toLowerCase() !== client.owner.toLowerCase()) {
    return teams.fault(`${team} is not a team of ${client.owner}, so it stands for nobody.`, `Change ${place}.`);
  }
  const hasMembers = await teamHasMembers(client, slug);
  if (hasMembers) return teams.ok(`${team} can be read.`);
  if (hasMembers === false) return teams.fault(`${team} has no members.`, `Add them, or change ${place}.`);
  const fix = `Check the slug in ${place}, and give the token the organization permission "Members: read".`;
  return teams.fault(`${team} does not exist, or this token cannot read it.`, fix);
}

/** Those that give a right to merge. */
async function checkTeams(client: GitHubClient, config: Config, owning: OwnerTeams | undefined): Promise<Finding[]> {
  const named = Object.entries(config.teams).flatMap(([key, slug]) =>
    slug ? [checkTeam(client, `${client.owner}/${slug}`, `teams.${key}`)] : [],
  );
  const owners = owning?.isMap ? owning.teams.map((team) => checkTeam(client, team, owning.file)) : [];
  const none = named.length === 0 && teams.ok('None is configured, so everyone with write access is a committer.');
  return found([none, ...(await Promise.all([...named, ...owners]))]);
}

/** upkeep creates its own labels when it first needs them, but not those that people set for it to read. */
async function checkLabels(client: GitHubClient, { labels: own, merge, stale }: Config): Promise<Finding[]> {
  const set = Object.values(own).filter((name) => name !== false);
  const lists = {
    'merge.blockingLabels': merge.blockingLabels,
    'merge.securityLabels': merge.freezes.length > 0 ? merge.securityLabels : [],
    'stale.exempt': stale.exempt,
  };
  const read = Object.entries(lists).flatMap(([key, names]) => names.map((name) => ({ key, name })));
  const names = [...new Set([...set, ...read.map(({ name }) => name)])];
  const exist = names.length > 0 ? await labelsExist(client, names) : [];
  const missing = new Set(names.filter((_, index) => !exist[index]));
  return found(
    read.map(
      ({ key, name }) =>
        missing.has(name) &&
        !set.includes(name) &&
        labels.fault(`${key} names "${name}", which is no label here.`, 'Create it, or correct its spelling.'),
    ),
    labels.ok(
      `${set.filter((name) => !missing.has(name)).length} of upkeep's ${set.length} exist; it creates each when first needed.`,
    ),
  );
}

/** A request that fails leaves its topic unchecked, and the others go on. */
async function attempt(topic: Topic, check: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    return [about(topic).unchecked(error.message, 'Try again, or with a token that may read this.')];
  }
}

const NEED_GITHUB: Topic[] = ['permissions', 'teams', 'labels', 'branch rules'];

export function withoutGitHub(fix: string): Finding[] {
  return NEED_GITHUB.map((topic) => about(topic).unchecked('GitHub was not asked.', fix));
}

export async function checkRemote(client: GitHubClient, patient: Patient): Promise<Finding[]> {
  let settings: Settings;
  try {
    settings = await readSettings(client);
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    const fix = failedWith(error, 'transient', 'rate-limit')
      ? 'Check the network and GITHUB_API_URL, and try again later.'
      : "Check the repository's name, and that the token has not expired and has access to it.";
    return [token.fault(error.message, fix), ...withoutGitHub('Fix the token first.')];
  }
  const { config, uses, owning } = patient;
  function configured(topic: Topic, check: (config: Config) => Promise<Finding[]>): Promise<Finding[]> {
    const skipped = about(topic).unchecked('They depend on the configuration.', 'Fix that first.');
    return attempt(topic, async () => (config ? check(config) : [skipped]));
  }
  const parts = await Promise.all([
    attempt('configuration', () => checkCommitted(client, settings, patient)),
    attempt('workflows', () => checkBundles(client, uses)),
    attempt('permissions', () => checkPermissions(client, settings, uses)),
    configured('teams', (valid) => checkTeams(client, valid, owning)),
    configured('labels', (valid) => checkLabels(client, valid)),
    configured('branch rules', async (valid) =>
      checkBranchRules(await readBranchRules(client, settings.defaultBranch.name), settings, valid, uses),
    ),
  ]);
  return [...checkToken(client, settings), ...parts.flat()];
}
