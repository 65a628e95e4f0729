import type { Config } from '../../../config/schema.ts';
import type { Tree } from '../../../map/tree.ts';
import { FORGET_TOKEN, NIX_INSTALLER } from '../conventions.ts';
import { lacksNixEntry } from '../pitfalls.ts';
import { makesUpdates, type Use } from '../uses.ts';
import { installsNix } from '../workflow-roles.ts';
import { about, type Finding, found } from './finding.ts';

const { fault, warning } = about('workflows');

const WRITE_ANEW = 'Delete that workflow, and run upkeep init again with your options.';
/** The other inputs say which updates to make, and must be the same in both halves. */
const OWN_INPUTS = new Set(['job', 'token', 'bot', 'dry-run', 'hand-over']);

function runsScripts({ updates }: Config): boolean {
  return updates.scripts || updates.generators.length > 0;
}

function checkNix({ workflow: { path }, job: { steps }, task }: Use, tree: Tree, config: Config): Finding[] {
  return found([
    !steps.some(installsNix) &&
      warning(
        `${path} does not install Nix, so updates that need it are skipped.`,
        `Unless the runner has Nix, add ${NIX_INSTALLER} and then the step "run: ${FORGET_TOKEN}".`,
      ),
    runsScripts(config) &&
      steps.some(({ uses }) => uses.startsWith(NIX_INSTALLER)) &&
      !steps.some(({ run }) => run?.includes('access-tokens')) &&
      fault(
        `In ${path} the installer leaves the token in Nix's settings, so the job ${task} refuses to start.`,
        `After it, add the step "run: ${FORGET_TOKEN}".`,
      ),
    lacksNixEntry(tree, config) &&
      warning(
        `There is no ${config.sources.nix.entry ?? 'default.nix'}, and upkeep does not evaluate flakes, so updates that need Nix cannot run.`,
        'Add a file that gives the packages, as default.nix or named in sources.nix.entry.',
      ),
  ]);
}

/** Where the workflow states no permissions, the repository's settings may grant all. */
function mayWrite({ workflow, job }: Use): boolean {
  const granted = job.permissions ?? workflow.permissions ?? 'write-all';
  return typeof granted === 'string' ? granted === 'write-all' : Object.values(granted).includes('write');
}

function checkPrepare(use: Use): Finding[] {
  const { workflow, job } = use;
  const where = `In ${workflow.path} the job that runs update scripts`;
  const hasSecret = /\bsecrets(?!\.GITHUB_TOKEN\b)[.[)]/i.test(JSON.stringify([workflow.env, job]));
  return found([
    mayWrite(use) &&
      fault(`${where} has write permissions, so the scripts have them too.`, 'Give that job only read permissions.'),
    hasSecret &&
      warning(`${where} has a secret, which the scripts can read.`, 'Remove it, unless every maintainer may have it.'),
    !['none', 'read'].includes(job['cache-mode'] ?? workflow['cache-mode'] ?? '') &&
      warning(`${where} can plant a cache that other workflows restore.`, 'Add "cache-mode: none" to the workflow.'),
  ]);
}

function checkPropose(use: Use, uses: readonly Use[]): Finding[] {
  const { workflow, job, step, isOwnToken } = use;
  const { path } = workflow;
  const first = uses.find((other) => other.task === 'prepare' && other.workflow === workflow);
  if (!first) return [fault(`${path} has the job propose, but no job prepare to hand it updates.`, WRITE_ANEW)];
  const inputs = Object.keys({ ...first.step.with, ...step.with }).filter((name) => !OWN_INPUTS.has(name));
  const unlike = inputs.find((name) => first.step.with?.[name] !== step.with?.[name]);
  return found([
    first.job === job &&
      fault(`${path} prepares and proposes on one runner, where scripts reach the token.`, WRITE_ANEW),
    unlike !== undefined &&
      fault(
        `In ${path} the jobs prepare and propose differ in the input ${unlike}, so the second cannot tell whose scripts ran.`,
        'Give both the same.',
      ),
    !isOwnToken &&
      !first.step.with?.bot &&
      warning(
        `In ${path} the job prepare does not know whose pull requests are upkeep's, so it will not refresh them.`,
        'Give it the input "bot: <slug>[bot]".',
      ),
    !workflow.text.includes('outputs.remake') &&
      warning(`${path} ignores the output remake, so updates made beside a script are never proposed.`, WRITE_ANEW),
  ]);
}

/** Whether updates can be made, and whether their scripts are kept from the token. */
export function checkUpdateJobs(uses: readonly Use[], tree: Tree, config: Config | undefined): Finding[] {
  return uses.flatMap((use) =>
    found([
      ...(config && makesUpdates(use) ? checkNix(use, tree, config) : []),
      use.task === 'update' &&
        config !== undefined &&
        runsScripts(config) &&
        warning(
          `${use.workflow.path} runs update scripts beside a token that can write, so whoever can merge a script can take that token.`,
          `${WRITE_ANEW} It writes two jobs that keep them apart.`,
        ),
      ...(use.task === 'prepare' ? checkPrepare(use) : []),
      ...(use.task === 'propose' ? checkPropose(use, uses) : []),
    ]),
  );
}
