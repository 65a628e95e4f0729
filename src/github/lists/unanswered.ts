import * as z from 'zod';
import { mentionedIn } from '../../facts/triage-marker.ts';
import type { Person } from '../../map/types.ts';
import { aliasOf } from '../client/batches.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { optional } from '../client/optional.ts';

// Searches, many to a query: a point pays for about 25.

const SEARCHES_PER_QUERY = 25;
const PULLS_PER_PERSON = 3;

export interface Ping {
  pull: number;
  askedAt: number;
}

const REQUESTS = `nodes { ... on PullRequest { number timelineItems(last: 30, itemTypes: [REVIEW_REQUESTED_EVENT]) {
  nodes { ... on ReviewRequestedEvent { createdAt ${optional('requestedReviewer { __typename ... on User { databaseId } }')} } }
} } }`;
const request = z.object({
  createdAt: z.string().transform(Date.parse),
  requestedReviewer: z.object({ __typename: z.string(), databaseId: z.number().nullish() }).nullable().catch(null),
});
const pulls = z.object({
  nodes: z.array(z.object({ number: z.number(), timelineItems: z.object({ nodes: z.array(request) }) }).nullable()),
});

const COMMENTS =
  'nodes { ... on PullRequest { number comments(first: 30) { nodes { createdAt body viewerDidAuthor } } } }';
const comment = z.object({
  createdAt: z.string().transform(Date.parse),
  body: z.string(),
  viewerDidAuthor: z.boolean(),
});
const talks = z.object({
  nodes: z.array(z.object({ number: z.number(), comments: z.object({ nodes: z.array(comment) }) }).nullable()),
});

/** Asks for fewer at once after a timeout. */
async function searchEach<T>(
  client: GitHubClient,
  searches: string[],
  selection: string,
  shape: z.ZodType<T>,
): Promise<T[]> {
  const answers: T[] = [];
  let size = SEARCHES_PER_QUERY;
  while (answers.length < searches.length) {
    const page = searches.slice(answers.length, answers.length + size);
    const aliases = page.map((_, index) => aliasOf(index));
    const fields = aliases.map(
      (e) => `${e}: search(query: $${e}, type: ISSUE, first: ${PULLS_PER_PERSON}) { ${selection} }`,
    );
    const call = {
      doing: 'search for unanswered pings',
      request: `query(${aliases.map((alias) => `$${alias}: String!`).join(', ')}) { ${fields.join('\n')} }`,
      parameters: Object.fromEntries(
        page.map((text, at) => [aliasOf(at), `repo:${client.owner}/${client.name} ${text}`]),
      ),
    };
    try {
      const reply = await client.query(call, z.record(z.enum(aliases), shape));
      answers.push(...aliases.map((alias) => reply[alias] as T));
    } catch (error) {
      if (!failedWith(error, 'transient') || page.length === 1) throw error;
      size = Math.ceil(page.length / 2);
    }
  }
  return answers;
}

function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

function latest(pings: Ping[]): Ping | undefined {
  return pings.sort((one, other) => other.askedAt - one.askedAt)[0];
}

/**
 * For each person, the latest review request from before that time, to them or a team of theirs, that still stands
 * without a word from them.
 */
export async function findUnanswered(
  client: GitHubClient,
  people: readonly Person[],
  before: number,
): Promise<(Ping | undefined)[]> {
  const searches = people.map(
    ({ login }) => `is:pr review-requested:${login} -commenter:${login} created:<=${dayOf(before)} sort:created-desc`,
  );
  const found = await searchEach(client, searches, REQUESTS, pulls);
  return people.map(({ id }, index) => {
    const pings = (found[index]?.nodes ?? []).flatMap((pull) => {
      // Which team is theirs is not known, so the latest request to any dates it.
      const asked = pull?.timelineItems.nodes.findLast(
        ({ requestedReviewer: to }) => to?.databaseId === id || to?.__typename === 'Team',
      );
      return pull && asked && asked.createdAt <= before ? [{ pull: pull.number, askedAt: asked.createdAt }] : [];
    });
    return latest(pings);
  });
}

/** Likewise for those who cannot be sent a request, and whom upkeep mentioned instead. */
export async function findUnansweredMentions(
  client: GitHubClient,
  people: readonly Person[],
  before: number,
  botLogin: string,
): Promise<(Ping | undefined)[]> {
  const bot = botLogin.replace(/^(.*)\[bot\]$/, 'app/$1');
  const searches = people.map(
    ({ login }) =>
      `is:pr mentions:${login} commenter:${bot} -commenter:${login} created:<=${dayOf(before)} sort:created-desc`,
  );
  const found = await searchEach(client, searches, COMMENTS, talks);
  return people.map(({ id }, index) => {
    const pings = (found[index]?.nodes ?? []).flatMap((pull) => {
      const said = pull?.comments.nodes.find(
        ({ body, viewerDidAuthor }) => viewerDidAuthor && mentionedIn(body).includes(id),
      );
      return pull && said && said.createdAt <= before ? [{ pull: pull.number, askedAt: said.createdAt }] : [];
    });
    return latest(pings);
  });
}

/**
 * Those without a sign of life since they were asked. Search dates a thread, not a comment, so someone else's word in
 * an old thread of theirs counts as one: the doubt goes to the maintainer.
 */
export async function keepSilent<T extends Person & Ping>(client: GitHubClient, asked: readonly T[]): Promise<T[]> {
  const signs: [role: string, time: string][] = [
    ['commenter', 'updated'],
    ['reviewed-by', 'updated'],
    ['author', 'created'],
  ];
  let silent = [...asked];
  for (const [role, time] of signs) {
    const searches = silent.map(({ login, askedAt }) => `${role}:${login} ${time}:>=${dayOf(askedAt)}`);
    const counts = await searchEach(client, searches, 'issueCount', z.object({ issueCount: z.number() }));
    silent = silent.filter((_, index) => counts[index]?.issueCount === 0);
  }
  return silent;
}
