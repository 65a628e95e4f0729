import type { Config } from '../../../config/schema.ts';
import { borrowedTree } from '../../../core/map/borrowed-tree.ts';
import { openSession, type Session, type SessionOptions } from '../../../core/session.ts';
import type { History } from '../../../facts/own-branch.ts';
import { BRANCH_PREFIX, openPullIn, packageOfBranch } from '../../../facts/own-branch.ts';
import { HOUR } from '../../../github/client/budget.ts';
import type { GitHubClient } from '../../../github/client/client.ts';
import { GitHubError } from '../../../github/client/errors.ts';
import { listBranches, readFooting, readHistories } from '../../../github/git/update-branches.ts';
import { FolderTree } from '../../../map/folder-tree.ts';
import { Ownership } from '../../../map/ownership.ts';
import type { Tree } from '../../../map/tree.ts';
import { WHOLE } from '../../../support/shard.ts';
import { carryOver } from '../dashboard/compose.ts';
import type { Entry, Part } from '../dashboard/data.ts';
import { readParts, writeDashboard } from '../dashboard/write.ts';
import { subjectOf } from '../describe.ts';
import { openHandOver } from '../hand-over/read.ts';
import { writeHandOver } from '../hand-over/write.ts';
import { scriptedAmong } from '../plan/scripted.ts';
import type { Selection } from '../plan/select.ts';
import { inTurn } from '../rules/caps.ts';
import { secretsOf } from '../secrets.ts';
import type { Plan } from '../types.ts';
import { Updater, type UpdaterOptions } from '../updater.ts';
import { wordScriptsBesideToken } from '../wording/report.ts';
import { CheckoutError, checkCheckout } from './checkout.ts';
import { exposureIn, type Half, isPartial } from './halves.ts';
import { checkNixSettings } from './nix-settings.ts';
import { announce, tidy } from './publish.ts';
import { Rivals } from './rivals.ts';
import { roomOf } from './room.ts';
import type { Welcome } from './run.ts';
import { attempting, ownOpenPull, type Run } from './run.ts';
import type { ProposalReport } from './types.ts';
import { entryOf, workThrough } from './work-through.ts';

export interface ProposeOptions extends SessionOptions {
  /** A checkout of the default branch. It is only read. */
  checkout: string;
  welcome: Welcome;
  /** Every package of the shard by default. */
  selection?: Omit<Selection, 'shard'>;
  /** In place of reading the repository that `layout.borrow` names through GitHub. */
  borrowed?: Tree | undefined;
  /** Without one, the sweep does all by itself, and runs scripts beside its token. */
  half?: Half | undefined;
  /** Lets a caller choose where releases come from and what may run. */
  makeUpdater?: (root: string, config: Config, options: UpdaterOptions) => Updater;
}

const CONFLICT_WAIT_MS = 3000;

/** GitHub starts to look for conflicts only when it is asked, so the pull requests in doubt are asked about twice. */
async function readAllHistories(client: GitHubClient): Promise<Map<string, History | GitHubError>> {
  const branches = (await listBranches(client, BRANCH_PREFIX)).map(({ branch }) => branch);
  const histories = await readHistories(client, branches);
  const inDoubt = [...histories].flatMap(([branch, history]) => {
    const open = history instanceof GitHubError ? undefined : openPullIn(history);
    return open && open.hasConflicts === undefined ? branch : [];
  });
  if (inDoubt.length === 0) return histories;
  await client.wait(CONFLICT_WAIT_MS);
  return new Map([...histories, ...(await readHistories(client, inDoubt))]);
}

async function startRun(
  session: Session,
  ownership: Ownership,
  report: ProposalReport,
  given: Pick<Run, 'selection' | 'welcome' | 'isExposed'>,
): Promise<Run> {
  const { client, config } = session;
  const { botLogin, defaultBranch } = session.repository;
  const [startedAt, startedHere] = [client.githubTime, performance.now()];
  const bases = new Map<string, string>();
  for (const branch of new Set(config.proposals.bases.map(({ branch }) => branch))) {
    const footing = await readFooting(client, branch);
    if (footing) bases.set(branch, footing.commit);
    else report.notices.push(`proposals.bases names the branch ${branch}, which does not exist.`);
  }
  const histories = await readAllHistories(client);
  return {
    session,
    report,
    ...given,
    outcomes: [],
    setting: { config, botLogin, defaultBranch: defaultBranch.name, branches: new Set(bases.keys()) },
    repositoryId: (await readFooting(client, defaultBranch.name))?.repositoryId ?? '',
    rivals: new Rivals(session, ownership, bases),
    histories: new Map([...histories].map(([branch, history]) => [packageOfBranch(branch), history])),
    now: () => Math.max(client.githubTime, startedAt + performance.now() - startedHere),
    startedAt,
    isHalted: false,
    isFull: false,
    secrets: secretsOf(config, session.options.token),
  };
}

/** What earlier runs left: branches to tidy, and pull requests that a crash kept from being announced. */
async function tidyUp(run: Run, plans: readonly Plan[]): Promise<void> {
  for (const plan of plans) {
    const history = run.histories.get(plan.name);
    if (!history || history instanceof GitHubError || run.isHalted) continue;
    await attempting(run, plan.name, (writer) => tidy(run, writer, plan, history));
    const open = ownOpenPull(run, plan.name);
    // Labels are the last thing that announcing writes.
    if (open?.labels.length === 0) await announce(run, plan.name, open.number);
  }
}

/** Packages that upkeep cannot update, with the release that waits for a person where one is known. */
async function listSkipped(run: Run, updater: Updater, plans: readonly Plan[]): Promise<Entry[]> {
  // Most attributes are other names, or members of generated sets, and would bury the rest.
  const isWorthListing = ({ name, isAttribute, source }: Plan): boolean =>
    Boolean(!isAttribute || source || run.selection.names?.includes(name));
  const skipped = plans.filter(isWorthListing).filter((plan) => plan.method === 'skip');
  const lookups = await updater.lookUp(skipped);
  return skipped.flatMap((plan) => {
    const found = lookups.get(plan.name);
    const to = found?.status === 'update' ? found.version : undefined;
    const isQuiet = found?.status === 'current' || (found?.status === 'held' && found.isQuiet);
    return isQuiet ? [] : entryOf(run, plan, { status: 'skipped', to, reason: plan.reason });
  });
}

async function sweep(run: Run, updater: Updater, plans: readonly Plan[], half: Half | undefined): Promise<void> {
  const { session, report } = run;
  const isWhole = !isPartial(run.selection);
  const { dashboard } = session.config.proposals;
  const shard = session.options.shard ?? WHOLE;
  const hour = Math.floor(session.client.githubTime / HOUR);
  let parts: Part[] | undefined;
  // Without the permission for issues there can still be pull requests.
  if (dashboard) parts = await readParts(session).catch((error: Error) => void report.errors.push(error.message));
  const part = parts?.find((each) => each.shard.index === shard.index && each.shard.count === shard.count);
  const known = new Map(parts?.flatMap(({ entries }) => entries).map((entry) => [entry.name, entry]));
  run.rivals.remember(
    plans.flatMap(({ name }) => {
      const { status, pull, reason } = known.get(name) ?? {};
      return status === 'open' && pull && reason ? pull : [];
    }),
  );

  await tidyUp(run, plans);
  const room = await roomOf(run, hour);
  const possible = plans.filter(({ method }) => method !== 'skip');
  const proposed = new Set(possible.filter(({ name }) => ownOpenPull(run, name)));
  const others = inTurn(possible, part ? (part.next ?? '') : undefined, hour).filter((plan) => !proposed.has(plan));
  // Refreshing adds no pull request, so no cap holds it back.
  const refreshed = await workThrough(run, updater, [...proposed], Number.POSITIVE_INFINITY);
  const tried = await workThrough(run, updater, others, room);
  const fresh = [...refreshed, ...tried];
  const isPreparing = half?.does === 'prepare';
  if (!isPreparing) fresh.push(...(await listSkipped(run, updater, plans)));
  report.entries = fresh
    .map((entry) => carryOver(entry, known.get(entry.name)))
    // Nothing is known of a package whose script has yet to run.
    .filter(({ status, to }) => status !== 'waiting' || to !== undefined)
    .sort((one, other) => (one.name < other.name ? -1 : 1));

  // A run on a few packages must not sweep away the parts of a sharded dashboard.
  if (isPreparing || !parts || (!isWhole && parts.length > 0 && !part)) return;
  const selected = new Set(plans.map(({ name }) => name));
  const unselected = isWhole ? [] : (part?.entries.filter(({ name }) => !selected.has(name)) ?? []);
  const hasMovedOn = room > 0 && isWhole;
  const untried = tried.find(({ status, name }) => status === 'waiting' && !report.remake?.includes(name));
  const next = hasMovedOn ? untried?.name : part?.next;
  const findings = { entries: [...report.entries, ...unselected], shard, next };
  await attempting(run, 'dashboard', async (writer) => {
    const notice = await writeDashboard(writer, findings);
    if (notice) report.notices.push(notice);
  });
}

function openSessionFor({ checkout, ...options }: ProposeOptions): Promise<Session> {
  // With a checkout, a new pull request's checks may run real Nix in it.
  return openSession(options.half ? options : { ...options, checkout });
}

/** The update sweep, for the Action, the command line and the simulator alike. Throws `CheckoutError`. */
export async function sweepUpdates(options: ProposeOptions): Promise<ProposalReport> {
  const { checkout, selection = {}, shard, half, apiUrl, token, sleep } = options;
  const dryRun = half?.does === 'prepare' || (options.dryRun ?? false);
  const session = await openSessionFor({ ...options, dryRun });
  if (half?.does === 'prepare' && half.botLogin) session.repository.botLogin = half.botLogin;
  const { client, config } = session;
  const commit = await checkCheckout(session, checkout);
  const handOver = half?.does === 'propose' ? openHandOver(half.folder, commit) : undefined;
  const borrowed = options.borrowed ?? (config.layout.borrow && borrowedTree(client, config.layout.borrow));
  const settings = { github: { apiUrl, token }, borrowed, handOver, now: client.githubTime, ...(sleep && { sleep }) };
  const updater = options.makeUpdater?.(checkout, config, settings) ?? new Updater(checkout, config, settings);
  if (updater.runsScripts) await checkNixSettings(token);
  const report: ProposalReport = {
    ...{ dryRun, packages: 0, entries: [], changes: [], opened: [], refreshed: [] },
    ...{ errors: [], notices: [], requests: client.requests },
    ...(handOver && { remake: [] }),
  };
  if (handOver?.fault) report.errors.push(`The hand-over in ${half?.folder} cannot be used: ${handOver.fault}.`);
  client.writers = shard?.count ?? 1;
  const plans = await updater.plan({ ...selection, shard });
  if (plans.length === 0 && !shard)
    throw new CheckoutError(`No package in ${checkout} matches ${config.layout.packages.join(', ')}.`);
  report.packages = plans.length;
  const scripts = scriptedAmong(plans, config);
  if (!half && updater.runsScripts && scripts.length > 0) report.notices.push(wordScriptsBesideToken(scripts));
  const isExposed = handOver
    ? await exposureIn(handOver, updater, config, plans, { ...selection, shard })
    : (): boolean => false;
  const ownership = new Ownership(new FolderTree(checkout), config.layout, { borrowed });
  const run = await startRun(session, ownership, report, { selection, welcome: options.welcome, isExposed });
  await attempting(run, 'update sweep', () => sweep(run, updater, plans, half));
  if (half?.does !== 'prepare') return report;
  writeHandOver(half.folder, { commit, scripts }, run.outcomes, run.secrets);
  const made = run.outcomes.filter((outcome) => outcome.status === 'updated');
  // What would be written is for the other half to say.
  const entries = report.entries.filter(({ status }) => status === 'failed');
  return {
    ...report,
    changes: [],
    entries,
    handed: made.map(({ package: pkg, from, to }) => subjectOf(pkg.name, from, to)),
  };
}
