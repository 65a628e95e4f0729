import * as z from 'zod';
import { aliasOf, Batches, type BatchQuery } from '../client/batches.ts';
import type { GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { optional } from '../client/optional.ts';
import { ACTOR, actor, time } from '../pulls/pull-schema.ts';
import { listAllNumbers } from './list-pulls.ts';

const AT_ONCE = 50;
const FILES_READ = 100;

const FIELDS = `number title url isDraft createdAt headRefOid author ${ACTOR}
  files(first: ${FILES_READ}) { nodes { path } }
  reviewRequests(first: 100) { nodes { ${optional('requestedReviewer { __typename ... on User { login databaseId } }')} } }
  latestOpinionatedReviews(first: 100) { nodes { author ${ACTOR} commit { oid } } }`;

const requested = z.object({ login: z.string().optional(), databaseId: z.number().nullish() }).nullish();
const review = z.object({ author: actor, commit: z.object({ oid: z.string() }).nullable() });

export interface Participant {
  id: number | undefined;
  login: string;
}

function participants(accounts: readonly z.infer<typeof requested>[]): Participant[] {
  return accounts.flatMap((each) => (each?.login ? [{ id: each.databaseId ?? undefined, login: each.login }] : []));
}

const outline = z
  .object({
    number: z.number(),
    title: z.string(),
    url: z.string(),
    isDraft: z.boolean(),
    createdAt: time,
    headRefOid: z.string(),
    author: actor,
    files: z.object({ nodes: z.array(z.object({ path: z.string() })) }).nullable(),
    reviewRequests: z.object({ nodes: z.array(z.object({ requestedReviewer: requested })) }),
    latestOpinionatedReviews: z.object({ nodes: z.array(review) }),
  })
  .transform(({ headRefOid, author, files, reviewRequests, latestOpinionatedReviews, ...rest }) => ({
    ...rest,
    author: participants([author])[0],
    /** The first hundred. */
    paths: files?.nodes.map(({ path }) => path) ?? [],
    asked: participants(reviewRequests.nodes.map(({ requestedReviewer }) => requestedReviewer)),
    /** Those who approved this very head, or asked for changes to it. */
    answered: participants(
      latestOpinionatedReviews.nodes.filter(({ commit }) => commit?.oid === headRefOid).map((each) => each.author),
    ),
  }));

export type PullOutline = z.infer<typeof outline>;

const OUTLINES: BatchQuery<number, PullOutline> = {
  call: (numbers) => ({
    doing: 'read open pull requests',
    request: `query($owner: String!, $name: String!) { repository(owner: $owner, name: $name) {
      ${numbers.map((number, index) => `${aliasOf(index)}: pullRequest(number: ${number}) { ...Outline }`).join(' ')}
    } } fragment Outline on PullRequest { ${FIELDS} }`,
  }),
  shape: outline,
};

export interface Outlines {
  pulls: PullOutline[];
  /** How many are open. */
  total: number;
  /** Why some were not read. */
  failure: string | undefined;
}

/** Every open pull request, oldest first. When GitHub stops answering, what was read until then is kept. */
export async function readOutlines(client: GitHubClient): Promise<Outlines> {
  const numbers = await listAllNumbers(client);
  const batches = new Batches(client, OUTLINES, AT_ONCE);
  const read: Outlines = { pulls: [], total: numbers.length, failure: undefined };
  try {
    for (let start = 0; start < numbers.length; start += AT_ONCE) {
      for (const answer of (await batches.read(numbers.slice(start, start + AT_ONCE))).values()) {
        if (answer instanceof GitHubError) read.failure = answer.message;
        else read.pulls.push(answer);
      }
    }
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    read.failure = error.message;
  }
  return read;
}
