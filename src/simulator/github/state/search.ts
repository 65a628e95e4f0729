import { notSimulated, Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import { findLabel } from './labels.ts';
import type { Model } from './model.ts';
import { type Item, isOpen, isTeam, sameName } from './records.ts';

export const MOST_RESULTS = 1000;
const LONGEST_QUERY = 256;
const DAY = 86_400_000;

type Test = (item: Item) => boolean;

const KINDS: Record<string, Test> = {
  pr: ({ kind }) => kind === 'pull',
  issue: ({ kind }) => kind === 'issue',
  open: isOpen,
  closed: (item) => !isOpen(item),
  merged: ({ state }) => state === 'merged',
  unmerged: ({ kind, state }) => kind === 'pull' && state !== 'merged',
  queued: ({ state }) => state === 'queued',
  draft: (item) => item.kind === 'pull' && item.draft,
  locked: ({ locked }) => locked,
  unlocked: ({ locked }) => !locked,
};

/** A date without a time stands for its whole day. */
function spanOf(written: string): [start: number, end: number] {
  if (written === '*') return [-Infinity, Infinity];
  const isDate = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.test(written);
  const start = isDate ? Date.parse(written) : Number.NaN;
  if (Number.isNaN(start)) throw new Refusal(422, `"${written}" is not a recognized date/time format`);
  return [start, start + (written.includes('T') ? 1000 : DAY)];
}

function during(range: string, timeOf: (item: Item) => string | undefined): Test {
  const [, operator = '', first = '', second = first] = /^([<>]=?)?(.+?)(?:\.\.(.+))?$/.exec(range) ?? [];
  const [[start], [, end]] = [spanOf(first), spanOf(second)];
  const spans: Record<string, [number, number]> = {
    '<': [-Infinity, start],
    '<=': [-Infinity, end],
    '>': [end, Infinity],
    '>=': [start, Infinity],
  };
  const [from, to] = spans[operator] ?? [start, end];
  return (item) => Date.parse(timeOf(item) ?? '') >= from && Date.parse(timeOf(item) ?? '') < to;
}

function unquoted(text: string): string {
  return text.replaceAll('"', '');
}

function qualifier(model: Model, name: string, written: string): Test {
  const value = unquoted(written);
  const is = (account: Account): boolean =>
    value === '@me' ? account === model.bot : sameName(account.login, value.replace(/^app\/(.+)/, '$1[bot]'));
  switch (name) {
    case 'repo':
      return () => sameName(value, model.repository.fullName);
    case 'is':
    case 'type':
    case 'state':
      return KINDS[value] ?? notSimulated(`the search qualifier ${name}:${value}`);
    case 'draft':
      return (item) => item.kind === 'pull' && String(item.draft) === value;
    case 'label': {
      const labels = (written.match(/"[^"]*"|[^,]+/g) ?? []).flatMap((each) => findLabel(model, unquoted(each)) ?? []);
      return (item) => labels.some((label) => item.labels.has(label));
    }
    case 'author':
      return ({ author }) => is(author);
    case 'commenter':
      return ({ comments }) => comments.some(({ author }) => is(author));
    case 'mentions':
      return ({ body, comments }) =>
        [body, ...comments.map((comment) => comment.body)]
          .flatMap((text) => text.match(/(?<![\w`])@[\w-]+/g) ?? [])
          .some((mention) => sameName(mention.slice(1), value));
    case 'reviewed-by':
      return (item) => item.kind === 'pull' && item.reviews.some(({ author }) => is(author));
    case 'user-review-requested':
      return (item) => item.kind === 'pull' && [...item.requests].some((who) => !isTeam(who) && is(who));
    case 'review-requested':
      return (item) =>
        item.kind === 'pull' &&
        [...item.requests].flatMap((who) => (isTeam(who) ? model.people.membersOf(who) : who)).some(is);
    case 'head':
      return (item) => item.kind === 'pull' && item.head.name.startsWith(value);
    case 'base':
      return (item) => item.kind === 'pull' && item.base.name === value;
    case 'created':
      return during(value, ({ createdAt }) => createdAt);
    case 'updated':
      return during(value, ({ updatedAt }) => updatedAt);
    case 'closed':
      return during(value, ({ closedAt }) => closedAt);
    case 'merged':
      return during(value, ({ state, closedAt }) => (state === 'merged' ? closedAt : undefined));
    default:
      return notSimulated(`the search qualifier "${name}"`);
  }
}

/** Search knows words, not punctuation. */
function wordsOf(text: string): string {
  return ` ${(text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join(' ')} `;
}

function phrase(written: string, places: string[]): Test {
  if (['AND', 'OR', 'NOT'].includes(written)) notSimulated(`the search operator ${written}`);
  return (item) => {
    const comments = [...item.comments, ...(item.kind === 'pull' ? item.reviews : [])].map(({ body }) => body);
    const texts: Record<string, string[]> = { title: [item.title], body: [item.body], comments };
    return places.some((place) => texts[place]?.some((text) => wordsOf(text).includes(wordsOf(written))));
  };
}

/** Every match, in the order asked for; the caller applies the cap. */
export function searchItems(model: Model, query: string): Item[] {
  const terms = (query.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((term) => {
    const [, minus, name, value = ''] = /^(-?)(?:([a-z-]+):)?(.*)$/s.exec(term) ?? [];
    return { isNegated: minus === '-', name, value };
  });
  if (terms.flatMap(({ name, value }) => (name ? [] : value)).join(' ').length > LONGEST_QUERY) {
    throw new Refusal(422, `The search is longer than ${LONGEST_QUERY} characters.`);
  }
  const setting = (wanted: string): string | undefined => terms.find(({ name }) => name === wanted)?.value;
  if (!setting('repo')) notSimulated('a search of all repositories');
  const places = setting('in')?.split(',') ?? ['title', 'body', 'comments'];
  const tests = terms
    .filter(({ name }) => name !== 'in' && name !== 'sort')
    .map(({ isNegated, name, value }): Test => {
      const test = name ? qualifier(model, name, value) : phrase(value, places);
      return (item) => test(item) !== isNegated;
    });
  const sort = setting('sort') ?? 'created';
  const [, field, direction] = /^(created|updated)(-asc|-desc)?$/.exec(sort) ?? notSimulated(`sort:${sort}`);
  const time = ({ createdAt, updatedAt }: Item): number => Date.parse(field === 'created' ? createdAt : updatedAt);
  const matches = model.items.filter((item) => tests.every((test) => test(item)));
  matches.sort((one, other) => time(one) - time(other));
  return direction === '-asc' ? matches : matches.reverse();
}
