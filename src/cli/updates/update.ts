import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import type { Config } from '../../config/schema.ts';
import { applyUpdate, commitUpdate, firstUncommitted, hasCommits } from '../../features/updates/apply.ts';
import { writeHandOver } from '../../features/updates/hand-over/write.ts';
import { scriptedAmong } from '../../features/updates/plan/scripted.ts';
import { SelectionError } from '../../features/updates/plan/select.ts';
import { secretsOf } from '../../features/updates/secrets.ts';
import type { Hooks, Plan } from '../../features/updates/types.ts';
import { Updater } from '../../features/updates/updater.ts';
import { entryFault } from '../../nix/real/package-set.ts';
import { resolveCommit } from '../../support/git/revisions.ts';
import { exitOnSignals } from '../../support/run-process.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { warnOfUnread } from '../borrow.ts';
import { folderTree, type LocalOptions, openRepository } from '../open-repository.ts';
import { warn } from '../progress.ts';
import { githubToken } from '../token.ts';
import { UsageError } from '../usage-error.ts';
import {
  describeLookups,
  describeOutcome,
  describePlans,
  diffOf,
  lookupsToJson,
  outcomesToJson,
  plansToJson,
  tally,
} from './describe-updates.ts';
import { type SelectionOptions, selectionOf } from './selecting.ts';

export interface UpdateOptions extends LocalOptions, SelectionOptions {
  list?: boolean;
  commit?: boolean;
  dryRun?: boolean;
  handOver?: string;
  limit?: number;
  build?: boolean;
  test?: boolean;
}

/** Up to this many packages, even those with nothing to report get a line. */
const SHORT_LIST = 50;

interface Opened {
  updater: Updater;
  plans: Plan[];
  config: Config;
}

/** With no `lib` and no builders to read, Nix is not what is missing. */
function blamingLender(plan: Plan, repository: string): Plan {
  if (plan.method !== 'skip' || !plan.reason.includes('read without Nix')) return plan;
  return { ...plan, reason: `it cannot be read without a checkout of ${repository} in --borrowed` };
}

async function open(names: string[], options: UpdateOptions): Promise<Opened> {
  const tree = folderTree('--repo', options.repo);
  const selection = selectionOf(names, options);
  const committing = options.commit ? '--commit' : options.handOver !== undefined && '--hand-over';
  if (committing && !(await hasCommits(options.repo)))
    throw new UsageError(`${committing} needs a git checkout with a commit, and ${options.repo} is none`);
  const isOffline = options.list && options.borrowed === undefined;
  const { config, borrowed } = isOffline
    ? { config: await loadConfig(tree, options.config), borrowed: undefined }
    : await openRepository(options, tree);
  const absent = borrowed ? undefined : config.layout.borrow?.repository;
  if (absent && isOffline) warnOfUnread(absent, '--list works offline.');
  if (options.test || options.build) config.updates.verify = options.test ? 'tests' : 'build';
  const { GITHUB_API_URL } = process.env;
  const github = { apiUrl: GITHUB_API_URL || undefined, token: githubToken() };
  const updater = new Updater(options.repo, config, { github, borrowed });
  const { shard } = options;
  const plans = await updater.plan({ ...selection, shard }).catch((error: unknown) => {
    throw error instanceof SelectionError ? new UsageError(error.message) : error;
  });
  if (plans.length === 0 && !shard)
    printLines([`No package in ${options.repo} matches ${config.layout.packages.join(', ')}.`], process.stderr);
  return { updater, config, plans: absent ? plans.map((plan) => blamingLender(plan, absent)) : plans };
}

export async function list(names: string[], options: UpdateOptions): Promise<number> {
  const { plans, config } = await open(names, options);
  const fault = plans.some(({ method }) => method !== 'skip') && entryFault(options.repo, config.sources.nix.entry);
  if (fault) warn(`An update that needs Nix, as for a dependency hash or a build, will fail: ${fault}.`);
  if (options.json) printJson(plansToJson(plans));
  else printLines(describePlans(plans, plans.length <= Math.max(SHORT_LIST, names.length)));
  return 0;
}

export async function outdated(names: string[], options: UpdateOptions): Promise<number> {
  const { updater, plans } = await open(names, options);
  const found = await updater.lookUp(plans);
  if (options.json) printJson(lookupsToJson(plans, found));
  else printLines(describeLookups(plans, found, plans.length <= SHORT_LIST));
  return [...found.values()].some(({ status }) => status === 'failed') ? 1 : 0;
}

function writing({ repo, commit, dryRun, handOver }: UpdateOptions): Hooks {
  if (!commit && handOver === undefined) return dryRun ? {} : { accept: (made): void => applyUpdate(repo, made) };
  return {
    // The update would rest on changes that its commit lacks.
    async decline({ folder }): Promise<string | undefined> {
      const path = await firstUncommitted(repo, [folder]);
      return path && `${path} has uncommitted changes`;
    },
    ...(commit && !dryRun && { accept: (made): Promise<void> => commitUpdate(repo, made) }),
  };
}

export async function update(names: string[], options: UpdateOptions): Promise<number> {
  const { updater, plans, config } = await open(names, options);
  const { repo, handOver } = options;
  const token = githubToken();
  if (handOver !== undefined && token)
    warn('Update scripts can take the token in your environment. It should only read.');
  const commit = handOver !== undefined && (await resolveCommit(repo, 'HEAD'));
  exitOnSignals();
  const outcomes = await updater.update(plans, {
    ...writing(options),
    writesInPlace: !options.dryRun && handOver === undefined,
    limit: options.limit,
    report(outcome): void {
      const isQuiet = outcome.status === 'skipped' && outcome.isQuiet;
      const isNews =
        (outcome.to !== undefined && !isQuiet) || outcome.status === 'failed' || outcome.status === 'declined';
      if (options.json || !(isNews || plans.length <= SHORT_LIST)) return;
      printLines(describeOutcome(outcome));
      if (options.dryRun && outcome.status === 'updated') printLines(outcome.files.flatMap(diffOf));
    },
  });
  const scripts = scriptedAmong(plans, config);
  if (commit) writeHandOver(resolve(handOver), { commit, scripts }, outcomes, secretsOf(config, token));
  if (options.json) printJson(outcomesToJson(outcomes));
  else if (commit) printLines([`${tally(outcomes)} The hand-over is in ${handOver}; the work tree is unchanged.`]);
  else printLines([`${tally(outcomes)}${options.dryRun ? ' This was a dry run: nothing was written.' : ''}`]);
  return outcomes.some(({ status }) => status === 'failed') ? 1 : 0;
}
