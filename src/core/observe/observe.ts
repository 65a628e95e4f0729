import type { Account, Facts, Pull, Touched } from '../../facts/facts.ts';
import { failedWith } from '../../github/client/errors.ts';
import { toMergeability } from '../../github/pulls/convert.ts';
import type { ReadingRules } from '../../github/pulls/edit-histories.ts';
import { readEditHistories } from '../../github/pulls/edit-histories.ts';
import type { RawPull } from '../../github/pulls/pull-schema.ts';
import { completePull, completePullExactly, withMergeability } from '../../github/pulls/read-pull.ts';
import { readSecondPages } from '../../github/pulls/second-pages.ts';
import { hintsOf } from '../../map/readers/index.ts';
import type { Person } from '../../map/types.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { attempt, endsTheRun } from '../pass.ts';
import { givingWay } from '../reading-allowance.ts';
import { type Session, treeAt } from '../session.ts';
import { holdsCommand, type Look, type Needs } from './needs.ts';
import { observeTouched } from './observe-touched.ts';

async function writersAmong({ people }: Session, accounts: Account[], isExact: boolean): Promise<Set<number>> {
  const listed = isExact ? undefined : await people.allWriters();
  if (listed) return listed;
  const writers = new Set<number>();
  for (const account of accounts) if (!account.isBot && (await people.canWrite(account))) writers.add(account.id);
  return writers;
}

/** Everyone of whom a rule may ask whether they are in the maintainers' team. */
function possibleCallers({ session: { config }, needs }: Look, pull: Pull, touched: Touched): Person[] {
  const lists = touched.packages.map(({ maintainers }) => maintainers);
  const maintained = lists.filter((list) => list.length > 0);
  // An orphan may be anyone's to merge, even by approving.
  const approvals = maintained.length < lists.length ? pull.reviews : [];
  const commands = [...pull.comments, ...pull.reviews].filter(({ body }) => needs.mayHoldCommand(body, config.command));
  const speakers = [...commands, ...approvals].flatMap(({ author }) => (author && !author.isBot ? [author] : []));
  const ofAll = (maintained[0] ?? []).filter(({ id }) =>
    maintained.every((list) => list.some((other) => other.id === id)),
  );
  const mayBeJoint = config.merge.jointConsent && touched.outside.length === 0;
  return [...(mayBeJoint ? maintained.flat() : ofAll), ...speakers];
}

async function observeStanding(look: Look, pull: Pull, touched: Touched): Promise<Facts['standing']> {
  const { session, needs, isExact } = look;
  const { config, people } = session;
  const { committers, maintainers } = config.teams;
  if (!config.merge.enabled || pull.state !== 'open') return { committers: new Set(), maintainersTeam: undefined };
  // An owner whom GitHub would not name may be the caller, or may have objected.
  const unreadable = touched.packages.find((facts) => facts.unreadable)?.unreadable;
  if (unreadable) return { unreadable };
  try {
    const callers = possibleCallers(look, pull, touched);
    await people.prefetchTeams(
      [committers, maintainers].filter((slug) => slug !== null),
      maintainers ? callers.map(({ login }) => ({ slug: maintainers, text: login })) : [],
    );
    return {
      maintainersTeam: maintainers ? await people.membersAmong(maintainers, callers) : undefined,
      committers: committers
        ? await people.teamMembers(committers)
        : await writersAmong(session, needs.peopleWhoMatter(pull, touched, config), isExact),
    };
  } catch (error) {
    if (failedWith(error, 'forbidden')) return { unreadable: error.message };
    throw error;
  }
}

/** Should this fail, each pull request asks for itself, and reports its own failure. */
async function prefetchStanding(look: Look, page: readonly Pick<Facts, 'pull' | 'touched'>[]): Promise<void> {
  const { config, people } = look.session;
  const { committers, maintainers } = config.teams;
  const callers = page.flatMap(({ pull, touched }) => possibleCallers(look, pull, touched));
  if (!config.merge.enabled || !maintainers || callers.length === 0) return;
  await attempt({ errors: [] }, async () => {
    await people.prefetchTeams(committers ? [committers, maintainers] : []);
    await people.membersAmong(maintainers, callers);
  });
}

function expectCommonFiles(session: Session, pulls: readonly Pull[]): void {
  const hints = hintsOf(session.config.layout);
  for (const commit of new Set(pulls.flatMap(({ base }) => base.commit ?? []))) {
    const likely = hints?.forChanges(pulls.filter(({ base }) => base.commit === commit).map(({ paths }) => paths));
    if (likely?.length) treeAt(session, commit).expect(likely);
  }
}

/** After a failure here, whoever needs the answer asks again. */
async function readAhead({ session, needs }: Look, pulls: readonly Pull[]): Promise<void> {
  await Promise.allSettled(pulls.filter(({ state }) => state === 'open').map((pull) => needs.readAhead(session, pull)));
}

function rulesFor({ session: { config, repository }, needs }: Look): ReadingRules {
  return {
    botLogin: repository.botLogin,
    matters: (body) => needs.mayHoldCommand(body, config.command),
    stops: (body) => needs.describesStop(body, config),
  };
}

async function factsOf(look: Look, pull: Pull, touched: Touched): Promise<Facts> {
  const { session } = look;
  const { client, config, repository } = session;
  return {
    config,
    now: client.githubTime,
    organization: client.owner,
    defaultBranch: repository.defaultBranch.name,
    botLogin: repository.botLogin,
    ownWorkflow: session.options.ownWorkflow,
    pull,
    touched,
    standing: await observeStanding(look, pull, touched),
  };
}

/** Facts fit to merge on. */
export async function observe(session: Session, needs: Needs, raw: RawPull): Promise<Facts> {
  const look: Look = { session, needs, isExact: true };
  const { client, config } = session;
  let pull = await completePullExactly(client, raw, rulesFor(look));
  // A command is kept waiting for a test merge only where it needs one: GitHub itself refuses to merge a conflict.
  if (holdsCommand(needs, pull, config)) {
    const touched = await observeTouched(look, pull);
    if (!touched.awaitsTestMerge) return factsOf(look, pull, touched);
  }
  const [known = raw] = await withMergeability(client, [raw]);
  pull = { ...pull, ...toMergeability(known) };
  const [touched] = await allOrFirstFailure([observeTouched(look, pull), readAhead(look, [pull])]);
  return factsOf(look, pull, touched);
}

/** Pull requests to be served before the files of any other are read. */
export interface Priority {
  includes(pull: Pull): boolean;
  serve(page: Facts[]): Promise<void>;
}

/** Cheaper facts about many, good for labels and pings but never for a merge. One that fails gets its error. */
export async function observeMany(
  session: Session,
  needs: Needs,
  raws: readonly RawPull[],
  first?: Priority,
): Promise<Map<number, Facts | Error>> {
  const look: Look = { session, needs, isExact: false };
  const observed = new Map<number, Facts | Error>();
  async function orNote<T>(number: number, work: () => Promise<T>): Promise<T[]> {
    try {
      return [await work()];
    } catch (error) {
      if (endsTheRun(error)) throw error;
      observed.set(number, error instanceof Error ? error : new Error(String(error)));
      return [];
    }
  }
  const pulls: Pull[] = [];
  const rules = rulesFor(look);
  const ahead = await readSecondPages(session.client, raws);
  const histories = await readEditHistories(session.client, raws, rules);
  for (const raw of await withMergeability(session.client, raws))
    pulls.push(...(await orNote(raw.number, () => completePull(session.client, raw, rules, ahead, histories))));
  async function observeAll(pulls: readonly Pull[]): Promise<void> {
    expectCommonFiles(session, pulls);
    const [touching] = await givingWay(session, () =>
      allOrFirstFailure([
        allOrFirstFailure(
          pulls.map((pull) => orNote(pull.number, async () => ({ pull, touched: await observeTouched(look, pull) }))),
        ),
        readAhead(look, pulls),
      ]),
    );
    await prefetchStanding(look, touching.flat());
    for (const { pull, touched } of touching.flat()) {
      await orNote(pull.number, async () => observed.set(pull.number, await factsOf(look, pull, touched)));
    }
  }
  const urgent = pulls.filter((pull) => first?.includes(pull));
  if (first && urgent.length > 0) {
    await observeAll(urgent);
    await first.serve(
      urgent.flatMap(({ number }) => {
        const facts = observed.get(number);
        return !facts || facts instanceof Error ? [] : [facts];
      }),
    );
  }
  await observeAll(pulls.filter((pull) => !urgent.includes(pull)));
  return observed;
}
