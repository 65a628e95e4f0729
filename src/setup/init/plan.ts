import { DEFAULT_CONFIG_PATH, parseConfig } from '../../config/load.ts';
import { Ownership } from '../../ownership/ownership.ts';
import type { Tree } from '../../ownership/tree.ts';
import type { Checkout } from '../checkout.ts';
import { BACKPORT_ACTION, RELAY_NAME, WORKFLOW_FOLDER } from '../conventions.ts';
import {
  isCi,
  jobOf,
  readWorkflows,
  runsUpkeep,
  stepsOf,
  type Workflow,
  type WorkflowFiles,
} from '../workflow-files.ts';
import type { Choices } from './choices.ts';
import { configuration } from './configuration.ts';
import { type DetectedLayout, detectLayout } from './detect-layout.ts';
import { backportWorkflow, mainWorkflow, relayWorkflow, rosterWorkflow, updateWorkflow } from './workflows.ts';

export interface Wishes {
  action: string;
  borrow: string;
  updates: boolean;
  backports: boolean;
  app?: string;
  scheduleOnly?: boolean;
  preset?: 'nixpkgs';
  committers?: string;
  maintainers?: string;
  defaultBranch?: string;
  shards?: number;
}

export interface PlannedFile {
  path: string;
  text: string;
  /** The existing file that is, or does the work of, this one. Then nothing is written. */
  existing: string | undefined;
}

export interface Plan {
  kind: DetectedLayout['kind'];
  packages: number;
  choices: Choices;
  isBranchGuessed: boolean;
  /** A backport workflow that init did not write, and whose branch names it therefore cannot know. */
  foreignBackports: string | undefined;
  unreadable: WorkflowFiles['unreadable'];
  files: PlannedFile[];
}

const PACKAGES_A_SHARD = 3000;
const BACKPORTS = `${WORKFLOW_FOLDER}/upkeep-backports.yml`;

/** `release-26.05` gives `release-*`, and `stable/1.2` gives `stable/*`. */
function releasePatterns(branches: readonly string[]): string[] {
  const prefixes = branches.flatMap(
    (name) => /^((?:release|stable|maint|nixos)[-/])v?\d[\d.x]*$/.exec(name)?.[1] ?? [],
  );
  return [...new Set(prefixes.length > 0 ? prefixes : ['release-'])].map((prefix) => `${prefix}*`);
}

function runs(job: string): (workflow: Workflow) => boolean {
  return (workflow) => stepsOf(workflow).some((step) => runsUpkeep(step) && jobOf(step) === job);
}

function filesFor(choices: Choices, tree: Tree, workflows: Workflow[]): PlannedFile[] {
  function workflow(name: string, text: string, isTwin?: (other: Workflow) => boolean): PlannedFile {
    const path = `${WORKFLOW_FOLDER}/${name}.yml`;
    const twin = isTwin && workflows.find(isTwin);
    return { path, text, existing: tree.list(WORKFLOW_FOLDER)?.has(`${name}.yml`) ? path : twin?.path };
  }
  const existing = tree.list('.github')?.has('upkeep.yml') ? DEFAULT_CONFIG_PATH : undefined;
  const files = [
    { path: DEFAULT_CONFIG_PATH, text: configuration(choices), existing },
    workflow('upkeep', mainWorkflow(choices), runs('auto')),
    !choices.scheduleOnly && workflow('upkeep-review-relay', relayWorkflow(), ({ name }) => name === RELAY_NAME),
    choices.shards > 0 && workflow('upkeep-updates', updateWorkflow(choices), runs('update')),
    choices.releases.length > 0 && workflow('upkeep-backports', backportWorkflow(choices)),
    choices.app !== undefined && workflow('upkeep-roster', rosterWorkflow(choices), runs('roster')),
  ];
  return files.filter((file) => file !== false);
}

/** Reads the repository and decides what to write. Writes nothing. */
export async function planSetup(tree: Tree, checkout: Checkout, wishes: Wishes): Promise<Plan> {
  const { kind, keys } = await detectLayout(tree, wishes.borrow);
  const { workflows, unreadable } = readWorkflows(tree);
  const { layout } = parseConfig(JSON.stringify({ layout: keys }), 'the detected layout');
  const ownership = new Ownership(tree, layout);
  const packages = (await ownership.packages(await ownership.names())).size;
  const foreignBackports = workflows.find(
    (workflow) => workflow.path !== BACKPORTS && stepsOf(workflow).some(({ uses }) => uses.startsWith(BACKPORT_ACTION)),
  )?.path;
  const hasVersions = kind === 'nixpkgs' || kind === 'packages';
  const shards = wishes.shards ?? (hasVersions ? Math.max(1, Math.ceil(packages / PACKAGES_A_SHARD)) : 0);
  const defaultBranch = wishes.defaultBranch ?? checkout.defaultBranch;
  const choices: Choices = {
    action: wishes.action,
    app: wishes.app,
    scheduleOnly: wishes.scheduleOnly ?? false,
    preset: wishes.preset,
    layout: keys,
    teams: { committers: wishes.committers, maintainers: wishes.maintainers },
    defaultBranch: defaultBranch ?? 'main',
    releases: wishes.backports && !foreignBackports ? releasePatterns(checkout.branches) : [],
    ci: [...new Set(workflows.filter(isCi).map(({ name }) => name))],
    shards: wishes.updates ? shards : 0,
  };
  const files = filesFor(choices, tree, workflows);
  parseConfig(configuration(choices), 'the new configuration');
  return { kind, packages, choices, isBranchGuessed: !defaultBranch, foreignBackports, unreadable, files };
}
