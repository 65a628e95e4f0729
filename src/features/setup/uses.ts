import { type Job, jobOf, runsUpkeep, type Step, type Workflow } from './workflow-files.ts';

/** One step that runs upkeep. */
export interface Use {
  workflow: Workflow;
  job: Job;
  step: Step;
  /** The Action's input `job`. */
  task: string;
  /** It acts with the workflow's own token. */
  isOwnToken: boolean;
}

export function usesIn(workflows: readonly Workflow[]): Use[] {
  return workflows.flatMap((workflow) =>
    Object.values(workflow.jobs).flatMap((job) =>
      job.steps.filter(runsUpkeep).map((step) => {
        const isOwnToken = /^\$\{\{\s*(github\.token|secrets\.GITHUB_TOKEN)\s*\}\}$|^$/i.test(step.with?.token ?? '');
        return { workflow, job, step, task: jobOf(step), isOwnToken };
      }),
    ),
  );
}

/** Whether it looks after pull requests, and so may merge. */
export function tends({ task }: Use): boolean {
  return ['auto', 'sweep', 'full-sweep'].includes(task);
}

/** Whether it runs Nix and update scripts. */
export function makesUpdates({ task }: Use): boolean {
  return ['update', 'prepare'].includes(task);
}

export function proposesUpdates({ task }: Use): boolean {
  return ['update', 'propose'].includes(task);
}

/** The level that the workflow's text gives a permission. Undefined where settings on GitHub decide. */
export function levelOf({ workflow, job, step, isOwnToken }: Use, scope: string): string | undefined {
  if (isOwnToken) {
    const granted = job.permissions ?? workflow.permissions ?? undefined;
    return typeof granted === 'string' ? granted.replace('-all', '') : granted && (granted[scope] ?? 'none');
  }
  const minted = job.steps.find(({ id }) => id && step.with?.token?.includes(`steps.${id}.`))?.with ?? {};
  const isNarrowed = Object.keys(minted).some((input) => input.startsWith('permission-'));
  return isNarrowed ? (minted[`permission-${scope}`] ?? 'none') : undefined;
}
