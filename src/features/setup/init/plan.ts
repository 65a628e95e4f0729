import { ConfigError } from '../../../config/config-error.ts';
import { loadConfig, parseConfig } from '../../../config/load.ts';
import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import type { Config } from '../../../config/schema.ts';
import { withChanges } from '../../../map/mounts.ts';
import { Ownership } from '../../../map/ownership.ts';
import type { Tree } from '../../../map/tree.ts';
import type { Checkout } from '../checkout.ts';
import { rosterPermissions } from '../conventions.ts';
import { hasFile, type OwnerTeams, ownerTeams } from '../pitfalls.ts';
import { readWorkflows, runsUpkeep, stepsOf, type WorkflowFiles } from '../workflow-files.ts';
import { awaitedCi, backports } from '../workflow-roles.ts';
import type { Choices, Wishes } from './choices.ts';
import { configuration } from './configuration.ts';
import { type DetectedLayout, detectLayout } from './detect-layout.ts';
import { BACKPORTS, filesFor, type PlannedFile } from './files.ts';
import { type Unapplied, unappliedOptions } from './unapplied.ts';

/** The repository once the new files stand beside the kept ones. Advice goes by this, and not by the options. */
export interface Outcome extends WorkflowFiles {
  tree: Tree;
  config: Config;
  ownerTeams: OwnerTeams | undefined;
}

export interface Plan {
  detected: DetectedLayout;
  packages: number;
  choices: Choices;
  isBranchGuessed: boolean;
  /** A backport workflow that init did not write, and whose branch names it therefore cannot know. */
  foreignBackports: string | undefined;
  files: PlannedFile[];
  unapplied: Unapplied[];
  outcome: Outcome;
}

const PACKAGES_A_SHARD = 3000;

/** `release-26.05` gives `release-*`, and `stable/1.2` gives `stable/*`. */
function releasePatterns(branches: readonly string[]): string[] {
  const prefixes = branches.flatMap(
    (name) => /^((?:release|stable|maint|nixos)[-/])v?\d[\d.x]*$/.exec(name)?.[1] ?? [],
  );
  return [...new Set(prefixes.length > 0 ? prefixes : ['release-'])].map((prefix) => `${prefix}*`);
}

/** An invalid one is for `doctor` to explain. */
async function keptConfig(tree: Tree): Promise<Config | undefined> {
  if (!hasFile(tree, DEFAULT_CONFIG_PATH)) return undefined;
  return loadConfig(tree).catch((error: unknown) => {
    if (error instanceof ConfigError) return undefined;
    throw error;
  });
}

async function outcomeOf(before: Tree, files: PlannedFile[], config: Config): Promise<Outcome> {
  const fresh = files.filter(({ existing }) => !existing);
  const tree = withChanges(before, new Map(fresh.map(({ path, text }) => [path, text])));
  return { ...readWorkflows(tree), tree, config, ownerTeams: await ownerTeams(before, config) };
}

/** Reads the repository and decides what to write. Writes nothing. */
export async function planSetup(tree: Tree, checkout: Checkout, given: Wishes): Promise<Plan> {
  const detected = await detectLayout(tree, given.borrow);
  const { kind, keys } = detected;
  const { workflows } = readWorkflows(tree);
  const { layout } = parseConfig(JSON.stringify({ layout: keys }), 'the detected layout');
  const ownership = new Ownership(tree, layout);
  const packages = (await ownership.packages(await ownership.names())).size;
  const foreignBackports = workflows.find(
    (workflow) =>
      workflow.path !== BACKPORTS && stepsOf(workflow).some(backports) && !stepsOf(workflow).some(runsUpkeep),
  )?.path;
  const hasVersions = kind === 'nixpkgs' || kind === 'packages';
  const usualShards = hasVersions ? Math.max(1, Math.ceil(packages / PACKAGES_A_SHARD)) : 0;
  const kept = await keptConfig(tree);

  function choose(wishes: Wishes): Choices {
    const policy = kept ?? parseConfig(JSON.stringify({ preset: wishes.preset, layout: keys }), 'the preset');
    const { sync, invitations } = policy.roster;
    const hasList = hasFile(tree, policy.layout.maintainerList);
    const tendsRoster = wishes.app && hasList && (sync.enabled || invitations.enabled);
    return {
      action: wishes.action,
      app: wishes.app,
      scheduleOnly: wishes.scheduleOnly ?? false,
      preset: wishes.preset,
      layout: { ...keys, ...(keys.borrow && { borrow: { repository: wishes.borrow } }) },
      hasList,
      teams: { committers: wishes.committers, maintainers: wishes.maintainers },
      defaultBranch: wishes.defaultBranch ?? checkout.defaultBranch ?? 'main',
      releases: wishes.backports && !foreignBackports ? releasePatterns(checkout.branches) : [],
      ci: [...new Set(awaitedCi(workflows, policy).map(({ name }) => name))],
      shards: wishes.updates ? (wishes.shards ?? usualShards) : 0,
      roster: tendsRoster ? rosterPermissions(policy.roster) : undefined,
    };
  }

  const choices = choose(given);
  const files = filesFor(choices, tree, workflows);
  const written = parseConfig(configuration(choices), 'the new configuration');
  return {
    detected,
    packages,
    choices,
    isBranchGuessed: !(given.defaultBranch ?? checkout.defaultBranch),
    foreignBackports,
    files,
    unapplied: unappliedOptions(tree, given, (wishes) => filesFor(choose(wishes), tree, workflows)),
    outcome: await outcomeOf(tree, files, kept ?? written),
  };
}
