import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import type { Tree } from '../../../map/tree.ts';
import { RELAY_NAME, WORKFLOW_FOLDER } from '../conventions.ts';
import { hasFile } from '../pitfalls.ts';
import { jobOf, runsUpkeep, stepsOf, type Workflow } from '../workflow-files.ts';
import type { Choices } from './choices.ts';
import { configuration } from './configuration.ts';
import { relayWorkflow } from './routing.ts';
import { updateWorkflow } from './update-workflow.ts';
import { backportWorkflow, mainWorkflow, rosterWorkflow } from './workflows.ts';

export interface PlannedFile {
  path: string;
  text: string;
  /** The existing file that is, or does the work of, this one. Then nothing is written. */
  existing: string | undefined;
}

export const BACKPORTS = `${WORKFLOW_FOLDER}/upkeep-backports.yml`;

function runs(...jobs: string[]): (workflow: Workflow) => boolean {
  return (workflow) => stepsOf(workflow).some((step) => runsUpkeep(step) && jobs.includes(jobOf(step)));
}

export function filesFor(choices: Choices, tree: Tree, workflows: Workflow[]): PlannedFile[] {
  function file(path: string, text: string, isTwin?: (other: Workflow) => boolean): PlannedFile {
    return { path, text, existing: hasFile(tree, path) ? path : isTwin && workflows.find(isTwin)?.path };
  }
  const stem = `${WORKFLOW_FOLDER}/upkeep`;
  const files = [
    file(DEFAULT_CONFIG_PATH, configuration(choices)),
    file(`${stem}.yml`, mainWorkflow(choices), runs('auto')),
    !choices.scheduleOnly &&
      file(`${stem}-review-relay.yml`, relayWorkflow(choices), ({ name }) => name === RELAY_NAME),
    choices.shards > 0 && file(`${stem}-updates.yml`, updateWorkflow(choices), runs('update', 'propose')),
    choices.releases.length > 0 && file(BACKPORTS, backportWorkflow(choices)),
    choices.roster !== undefined && file(`${stem}-roster.yml`, rosterWorkflow(choices), runs('roster')),
  ];
  return files.filter((each) => each !== false);
}
