import { setTimeout as delay } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Config } from '../../config/schema.ts';
import type { Tree } from '../../map/tree.ts';
import { hasNix } from '../../nix/real/run-nix.ts';
import { findCautions } from './cautions/find-cautions.ts';
import type { HandOver } from './hand-over/read.ts';
import type { Job } from './job.ts';
import { makeByProgram } from './make-by-program.ts';
import { makeEdit } from './make-edit.ts';
import { allowancesOf, type Environment } from './plan/permissions.ts';
import { planPackages } from './plan/plan.ts';
import { recipeOf } from './plan/recipe.ts';
import { ruleFor, versionRulesFor } from './plan/rules.ts';
import { type Selection, selectPackages } from './plan/select.ts';
import { requireNix } from './run/package-nix.ts';
import { Workspaces } from './run/workspaces.ts';
import { type FindOptions, findUpdates } from './sources/find-updates.ts';
import { GitHubLister } from './sources/hosts/github.ts';
import { Http } from './sources/http.ts';
import type { Update, UpdateResult } from './sources/types.ts';
import { Stop, skip } from './stop.ts';
import type { Hooks, MadeUpdate, NoUpdate, Outcome, Package, Plan } from './types.ts';
import { WorkTree } from './work-tree.ts';

export interface UpdaterOptions extends Omit<FindOptions, 'addresses' | 'mirrors'> {
  /** Holds the `NIXPKGS_ALLOW_*` variables, and those that programs may see. The process's own by default. */
  env?: Environment | undefined;
  /** The repository that `layout.borrow` names. */
  borrowed?: Tree | undefined;
  /** Never start Nix, as if it were not installed. */
  nix?: false | undefined;
  /** Start no program at all, and take their results from here. */
  handOver?: HandOver | undefined;
}

function packageOf({
  name,
  folder,
  file,
  version,
  maintainers,
  teams,
  isOrphan,
  isAttribute,
  companions,
}: Package): Package {
  return { name, folder, file, version, maintainers, teams, isOrphan, isAttribute, companions };
}

/** Why a lookup that found no update ends the matter. */
function outcomeOfLookup(plan: Plan, found: Exclude<UpdateResult, { status: 'update' }>): NoUpdate {
  const pkg = packageOf(plan);
  if (found.status === 'current') return { status: 'current', package: pkg, reason: 'nothing is newer' };
  if (found.status !== 'failed') return { ...found, status: 'skipped', package: pkg };
  return { status: 'failed', package: pkg, reason: found.reason, isOutage: found.isOutage };
}

/** A program that finds nothing may be broken, and a hand-over that says so may be forged. */
function withUpstream(idle: NoUpdate, found: UpdateResult | undefined, isHandedOver: boolean): NoUpdate {
  if (found?.status === 'update') {
    const way = isHandedOver
      ? 'to be sure, run the update for this package alone'
      : 'to take it, fix that program or update the package by hand';
    const reason = `${idle.reason}, but upstream has ${found.version}; ${way}`;
    return { ...idle, status: 'skipped', to: found.version, reason };
  }
  if (found?.status !== 'held' || found.to === undefined) return idle;
  // The program has its own idea of which tags count, and agrees.
  const reason = `${idle.reason}, and upkeep would not take ${found.to} either; to take it, update the package by hand`;
  return { ...idle, status: 'skipped', to: found.to, reason, isQuiet: true };
}

function outcomeOfError(plan: Plan, error: unknown, to: string | undefined): NoUpdate {
  const { status, log, details } = error instanceof Stop ? error : new Stop('failed', '');
  return {
    status,
    package: packageOf(plan),
    to,
    reason: error instanceof Error ? error.message : String(error),
    log,
    ...details,
  };
}

async function firstNotDeclined(plan: Plan, best: Update, { isDeclined }: Hooks): Promise<Update> {
  let release = best;
  for (const next of plan.method === 'edit' ? (best.fallbacks ?? []) : []) {
    if (!(await isDeclined?.(packageOf(plan), release.version))) break;
    release = next;
  }
  return release;
}

/**
 * Updates for the packages of one checkout or folder. It never writes there: an update is data, which `apply.ts`
 * can write or commit, and a job can turn into a pull request.
 */
export class Updater {
  readonly #shared: Omit<Job, 'package' | 'rules' | 'recipe' | 'workspaces'>;
  readonly #options: UpdaterOptions;
  readonly #github: GitHubLister;

  constructor(root: string, config: Config, options: UpdaterOptions = {}) {
    const { env = process.env, borrowed, handOver } = options;
    let found: Promise<boolean> | undefined;
    this.#options = options;
    const sleep = options.sleep ?? delay;
    this.#github = new GitHubLister(new Http({ ...options, sleep }), config.updates.addresses, options.github);
    this.#shared = {
      tree: new WorkTree(root, config, borrowed),
      env,
      sleep,
      tokens: [options.github?.token, env.GITHUB_TOKEN, env.GH_TOKEN].flatMap((token) => token?.trim() || []),
      allowed: allowancesOf(config.updates, env),
      handOver,
      hasNix: (): Promise<boolean> => {
        found ??= options.nix === false || handOver ? Promise.resolve(false) : hasNix();
        return found;
      },
    };
  }

  /** Whether an update may start a program of the repository's, outside any sandbox. */
  get runsScripts(): boolean {
    const { scripts, generators } = this.#shared.tree.config.updates;
    return !this.#shared.handOver && (scripts || generators.length > 0);
  }

  /** How each selected package would be updated, sorted by name. Offline. Throws `SelectionError`. */
  async plan(selection: Selection = {}): Promise<Plan[]> {
    const { tree, allowed } = this.#shared;
    const plans = await planPackages(tree, await selectPackages(tree, selection), allowed);
    const { to } = selection;
    return to === undefined ? plans : plans.map((plan) => ({ ...plan, rules: { ...plan.rules, to } }));
  }

  /** What upstream has, by name, for each plan with a source and a version. */
  async lookUp(plans: readonly Plan[]): Promise<Map<string, UpdateResult>> {
    const { updates } = this.#shared.tree.config;
    const requests = plans.flatMap((plan) => {
      if (!plan.source || plan.version === null) return [];
      return [{ ...versionRulesFor(plan, updates), name: plan.name, source: plan.source, version: plan.version }];
    });
    const mirrors = await this.#shared.tree.mirrors();
    const results = await findUpdates(requests, { ...this.#options, addresses: updates.addresses, mirrors });
    return new Map(requests.map(({ name }, index) => [name, results[index] as UpdateResult]));
  }

  /**
   * Looks up and makes the updates, each apart from the others, starting them in the order given. Returns one
   * outcome for each plan, in that order: one package's failure is its outcome, and stops nothing.
   */
  async update(plans: readonly Plan[], hooks: Hooks = {}): Promise<Outcome[]> {
    const { tree, handOver } = this.#shared;
    const { limit = Number.POSITIVE_INFINITY } = hooks;
    const found = await this.lookUp(plans.filter((plan) => this.#needsLookup(plan)));
    const workspaces = new Workspaces(tree.root);
    const oneAtATime = pLimit(1);
    const outcomes: Outcome[] = [];
    const running = new Set<Promise<void>>();
    const lastInFolder = new Map<string, Promise<void>>();
    const idle: { index: number; plan: Plan; outcome: NoUpdate }[] = [];
    let made = 0;

    function settle(index: number, outcome: Outcome): void {
      if (outcome.status === 'updated') made++;
      outcomes[index] = outcome;
      hooks.report?.(outcome);
    }
    async function ask(plan: Plan, version: string | undefined): Promise<void> {
      const reason = await hooks.decline?.(packageOf(plan), version);
      if (reason !== undefined) throw new Stop('declined', reason);
    }

    try {
      for (const [index, plan] of plans.entries()) {
        const lookup = found.get(plan.name);
        if (lookup && lookup.status !== 'update') {
          settle(index, outcomeOfLookup(plan, lookup));
          continue;
        }
        const release = lookup && (await firstNotDeclined(plan, lookup, hooks));
        let to = plan.method === 'edit' ? release?.version : undefined;
        const earlier = hooks.writesInPlace ? lastInFolder.get(plan.folder) : undefined;
        await earlier;
        try {
          if (plan.method === 'skip') skip(plan.reason);
          await ask(plan, to);
          // Work in progress counts against the cap until it is known to have failed.
          while (running.size >= tree.config.updates.workers || (running.size > 0 && made + running.size >= limit))
            await Promise.race(running);
          if (made >= limit) throw new Stop('deferred', `this run makes at most ${limit} updates`);
        } catch (error) {
          settle(index, outcomeOfError(plan, error, to));
          continue;
        }
        // The run's copies of the tree lack what the earlier package wrote.
        const renewed = earlier && new Workspaces(tree.root);
        const task: Promise<void> = this.#make(plan, release, renewed ?? workspaces, (version) => {
          to = version;
          return ask(plan, version);
        })
          .then((update) => oneAtATime(async () => hooks.accept?.(update)).then((): Outcome => update))
          .catch((error: unknown) => outcomeOfError(plan, error, to))
          .then((outcome) => {
            renewed?.close();
            running.delete(task);
            if (outcome.status === 'current') idle.push({ index, plan, outcome });
            else settle(index, outcome);
          });
        running.add(task);
        lastInFolder.set(plan.folder, task);
      }
      await Promise.all(running);
      const unasked = idle.map(({ plan }) => plan).filter(({ name }) => !found.has(name));
      const upstream = new Map([...found, ...(await this.lookUp(unasked))]);
      for (const { index, plan, outcome } of idle)
        settle(index, withUpstream(outcome, upstream.get(plan.name), handOver !== undefined));
      return outcomes;
    } finally {
      workspaces.close();
    }
  }

  /** A program finds its own version; upstream is asked beforehand only for its age. */
  #needsLookup({ method, name }: Plan): boolean {
    if (method === 'skip') return false;
    return method === 'edit' || Boolean(ruleFor(name, this.#shared.tree.config.updates).minimumAgeDays);
  }

  async #make(
    plan: Exclude<Plan, { method: 'skip' }>,
    release: Extract<UpdateResult, { status: 'update' }> | undefined,
    workspaces: Workspaces,
    approve: (version: string) => Promise<void>,
  ): Promise<MadeUpdate> {
    const { tree } = this.#shared;
    const recipe = await tree.inspect(plan, recipeOf);
    const rules = versionRulesFor(plan, tree.config.updates);
    const job: Job = { ...this.#shared, workspaces, package: packageOf(plan), rules, recipe };
    if (tree.config.updates.verify !== 'none') await requireNix(job, 'building it first');
    if (!release && this.#needsLookup(plan)) skip('it has a minimum release age, but no source that dates releases');
    const made = await (plan.method === 'edit' && release
      ? makeEdit(job, release)
      : makeByProgram(job, { method: plan.method === 'script' ? 'script' : 'generator', ceiling: release, approve }));
    const elsewhere = await tree.notOwnedBy(
      plan,
      made.files.map(({ path }) => path),
    );
    const commit = release?.version === made.to ? release.commit : undefined;
    // A package that only Nix can read has none to tell, and is updated all the same.
    const cautions = await findCautions(tree, this.#github, made, commit).catch(() => []);
    return { ...made, ...(elsewhere.length > 0 && { elsewhere }), ...(cautions.length > 0 && { cautions }) };
  }
}
