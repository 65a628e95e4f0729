import * as z from 'zod';
import type { Counts, IssueSummary, PullDetails, SimulatedGitHub } from '../github/index.ts';
import { count, name, pattern, statusResult } from './fields.ts';
import { withoutMarkers } from './markers.ts';

const names = z.array(name);
const patterns = z.union([pattern, z.array(pattern)], 'expected a regular expression, or a list of them');

const ofItem = {
  state: z.enum(['open', 'queued', 'merged', 'closed']),
  labels: names,
  without: names,
  reviewers: names,
  comments: count,
  posted: count,
  says: patterns,
  silent: patterns,
  title: patterns,
  body: patterns,
  reviews: z.array(z.enum(['approved', 'changes-requested', 'commented', 'dismissed'])),
  reactions: names,
  statuses: z.record(name, statusResult.nullable()),
  autoMerge: z.boolean(),
  base: name,
};

const ofWorld = {
  pulls: count,
  issues: count,
  files: z.record(name, patterns.nullable()),
  invited: z.record(name, names),
  writes: count,
  maxReads: count,
  error: patterns,
};

export const expectation = z.strictObject({ ...ofItem, ...ofWorld }).partial();

export type Expectation = z.infer<typeof expectation>;

/** The latest `run` step. */
export interface LastRun {
  counts?: Counts;
  errors: string[];
}

export function describesItem(expect: Expectation): boolean {
  return Object.keys(expect).some((key) => key in ofItem);
}

function listed(values: string[]): string {
  return JSON.stringify([...values].sort());
}

function differs(key: string, expected: unknown, actual: unknown): string[] {
  return expected === undefined || expected === actual ? [] : [`${key}: expected ${expected}, found ${actual}`];
}

/** The patterns that are found in some text, or with `found` false, in none. */
function matching(written: string | string[] | undefined, texts: string[], found: boolean): RegExp[] {
  const all = [written ?? []].flat().map((source) => new RegExp(source, 'i'));
  return all.filter((each) => texts.some((text) => each.test(text)) === found);
}

function lacks(key: string, written: string | string[] | undefined, text: string): string[] {
  return matching(written, [text], false).map((each) => `${key}: ${JSON.stringify(text)} does not match ${each}`);
}

function unmetByItem(expect: Expectation, item: IssueSummary | PullDetails): string[] {
  const { labels = [], without = [], comments } = expect;
  const pull = 'head' in item ? item : undefined;
  const said = [...item.comments, ...(pull?.reviews ?? [])].map(withoutMarkers);
  return [
    ...differs('state', expect.state, item.state),
    ...labels.flatMap((label) =>
      item.labels.includes(label) ? [] : `labels: expected "${label}", found ${listed(item.labels)}`,
    ),
    ...without.flatMap((label) => (item.labels.includes(label) ? `without: "${label}" is present` : [])),
    ...differs('reviewers', expect.reviewers && listed(expect.reviewers), listed(pull?.reviewers ?? [])),
    ...(comments === undefined || comments === item.comments.length
      ? []
      : [`comments: expected ${comments} from the bot, found ${item.comments.length}`]),
    ...matching(expect.says, said, false).map((each) => `says: nothing the bot wrote matches ${each}`),
    ...matching(expect.silent, said, true).map((each) => `silent: the bot wrote something that matches ${each}`),
    ...lacks('title', expect.title, item.title),
    ...lacks('body', expect.body, withoutMarkers(item.body)),
  ];
}

function spelled(constant: string): string {
  return constant.toLowerCase().replaceAll('_', '-');
}

function unmetByPull(expect: Expectation, pull: Partial<PullDetails>, bot: string): string[] {
  const { allComments = [], allReviews = [], statuses = {} } = pull;
  const reviews = allReviews.flatMap(({ author, state }) => (author === bot ? spelled(state) : []));
  const reactions = [...allComments, ...allReviews].flatMap((post) => post.reactions.map(spelled));
  return [
    ...differs('reviews', JSON.stringify(expect.reviews), JSON.stringify(reviews)),
    ...differs('reactions', expect.reactions && listed(expect.reactions), listed(reactions)),
    ...Object.entries(expect.statuses ?? {}).flatMap(([key, result]) =>
      differs(`statuses.${key}`, result, statuses[key] ?? null),
    ),
    ...differs('autoMerge', expect.autoMerge, pull.autoMerge),
    ...differs('base', expect.base, pull.base),
  ];
}

function unmetByFile(github: SimulatedGitHub, place: string, written: string | string[] | null): string[] {
  const text = github.file(place.includes(':') ? place : `HEAD:${place}`);
  if (written === null) return text === undefined ? [] : [`files: ${place} exists`];
  return text === undefined ? [`files: there is no ${place}`] : lacks(`files.${place}`, written, text);
}

function unmetByWorld(expect: Expectation, github: SimulatedGitHub, { counts, errors }: LastRun): string[] {
  const { maxReads, files = {}, invited = {} } = expect;
  const reads = counts?.reads ?? 0;
  return [
    ...differs('pulls', expect.pulls, github.pulls().length),
    ...differs('issues', expect.issues, github.issues().length),
    ...Object.entries(files).flatMap(([place, written]) => unmetByFile(github, place, written)),
    ...Object.entries(invited).flatMap(([team, logins]) =>
      differs(`invited.${team}`, listed(logins), listed(github.team(team).invited)),
    ),
    ...differs('writes', expect.writes, counts?.writes ?? 'no run'),
    ...(maxReads !== undefined && reads > maxReads ? [`maxReads: expected at most ${maxReads}, found ${reads}`] : []),
    ...matching(expect.error, errors, false).map((each) => `error: the bot reported nothing that matches ${each}`),
  ];
}

/** One line for each part that does not hold. Without `on`, it describes the first pull request, or else issue. */
export function unmetExpectations(
  expect: Expectation,
  github: SimulatedGitHub,
  lastRun: LastRun,
  on?: number,
): string[] {
  const unmet = unmetByWorld(expect, github, lastRun);
  if (!describesItem(expect)) return unmet;
  const isMeant = ({ number }: { number: number }): boolean => number === (on ?? number);
  const summary = github.pulls().find(isMeant);
  const item = summary ? github.pull(summary.number) : github.issues().find(isMeant);
  if (!item) return [`there is no pull request or issue${on === undefined ? '' : ` #${on}`}`, ...unmet];
  return [
    ...unmetByItem(expect, item),
    ...differs('posted', expect.posted, github.posted(item.number)),
    ...unmetByPull(expect, 'head' in item ? item : {}, github.bot),
    ...unmet,
  ];
}
