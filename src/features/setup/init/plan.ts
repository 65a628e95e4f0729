import { ConfigError } from '../../../config/config-error.ts';
import { loadConfig, parseConfig } from '../../../config/load.ts';
import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import type { Config } from '../../../config/schema.ts';
import { withChanges } from '../../../map/mounts.ts';
import { Ownership } from '../../../map/ownership.ts';
import type { Tree } from '../../../map/tree.ts';
import type { Checkout } from '../checkout.ts';
import { rosterPermissions } from '../conventions.ts';
import { hasUsableMaintainer, mayNameBorrowed } from '../maintained.ts';
import { hasFile, type OwnerTeams, ownerTeams } from '../pitfalls.ts';
import { readWorkflows, runsUpkeep, stepsOf, type WorkflowFiles } from '../workflow-files.ts';
import { awaitedCi, backports } from '../workflow-roles.ts';
import type { Choices, Wishes } from './choices.ts';
import { configuration } from './configuration.ts';
import { type Coverage, shareOf } from './coverage.ts';
import { type DetectedLayout, detectLayout } from './detect-layout.ts';
import { BACKPORTS, filesFor, type PlannedFile } from './files.ts';
import { filesIn } from './survey.ts';
import { NO_TEAMWORK, suggestTeamwork } from './teamwork.ts';
import { type Unapplied, unappliedOptions } from './unapplied.ts';

/** The repository once the new files stand beside the kept ones. Advice goes by this, and not by the options. */
export interface Outcome extends WorkflowFiles {
  tree: Tree;
  config: Config;
  ownerTeams: OwnerTeams | undefined;
}

export interface Plan {
  detected: DetectedLayout;
  /** With none, init has failed, and sets up no backports. */
  packages: number;
  /** No package names anyone who could merge it. */
  namesNobody: boolean;
  coverage: Coverage;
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
  const paths = filesIn(tree);
  const detected = await detectLayout(tree, paths, given.borrow);
  const { kind, keys } = detected;
  const { workflows } = readWorkflows(tree);
  const kept = await keptConfig(tree);
  const guessed = parseConfig(JSON.stringify({ layout: keys }), 'the detected layout');
  // Where there is no guess, whoever ran init before may have filled the layout in.
  const { layout } = (kind === 'unknown' && kept) || guessed;
  const found = await new Ownership(tree, layout).everyPackage();
  const packages = found.length;
  const folders = new Set(found.map(({ folder }) => folder));
  const foreignBackports = workflows.find(
    (workflow) =>
      workflow.path !== BACKPORTS && stepsOf(workflow).some(backports) && !stepsOf(workflow).some(runsUpkeep),
  )?.path;
  const hasVersions = kind === 'nixpkgs' || kind === 'packages';
  const usualShards = hasVersions ? Math.max(1, Math.ceil(packages / PACKAGES_A_SHARD)) : 0;
  // A preset is a project's own policy, and whoever has a configuration has chosen.
  const teamwork = given.preset || kept ? NO_TEAMWORK : suggestTeamwork(tree, layout, found);

  function choose(wishes: Wishes): Choices {
    const policy = kept ?? parseConfig(JSON.stringify({ preset: wishes.preset, layout: keys }), 'the preset');
    const { sync, invitations } = policy.roster;
    const hasList = hasFile(tree, policy.layout.maintainerList);
    const tendsRoster = wishes.app && hasList && (sync.enabled || invitations.enabled);
    return {
      action: wishes.action,
      app: wishes.app,
      scheduleOnly: wishes.scheduleOnly ?? false,
      mentionsOnIssues: policy.reviews.issues,
      preset: wishes.preset,
      layout: { ...keys, ...(keys.borrow && { borrow: { repository: wishes.borrow } }) },
      teamwork,
      hasList,
      teams: { committers: wishes.committers, maintainers: wishes.maintainers },
      defaultBranch: wishes.defaultBranch ?? checkout.defaultBranch ?? 'main',
      releases: wishes.backports && packages > 0 && !foreignBackports ? releasePatterns(checkout.branches) : [],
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
    namesNobody:
      packages > 0 && !found.some((each) => hasUsableMaintainer(each, layout) || mayNameBorrowed(each, layout, tree)),
    coverage: {
      files: shareOf(paths, layout, folders),
      naming: detected.naming && shareOf(detected.naming, layout, folders),
    },
    choices,
    isBranchGuessed: !(given.defaultBranch ?? checkout.defaultBranch),
    foreignBackports,
    files,
    unapplied: unappliedOptions(tree, given, (wishes) => filesFor(choose(wishes), tree, workflows)),
    outcome: await outcomeOf(tree, files, kept ?? written),
  };
}
