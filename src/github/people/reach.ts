import * as z from 'zod';
import type { Reach, User } from '../../facts/organization.ts';
import type { Person } from '../../map/types.ts';
import { expectShape, type GitHubClient } from '../client/client.ts';
import { fromGraphqlFaults } from '../client/errors.ts';

const BATCH_SIZE = 200;
const ACCOUNT = '{ ... on User { databaseId login } }';

const account = z.object({ databaseId: z.number().nullish(), login: z.string().optional() }).nullable();
const collaborators = z.object({ nodes: z.array(account) }).nullable();

interface Answer {
  account: Person | null;
  /** Whether the login that was asked about is this account and a collaborator; undefined if GitHub would not say. */
  isCollaborator: boolean | undefined;
}

function toPerson(raw: z.infer<typeof account> | undefined): Person | null {
  return raw?.databaseId && raw.login && raw.login !== 'ghost' ? { id: raw.databaseId, login: raw.login } : null;
}

/** Accounts and their access in one request, as a sweep cannot afford two. */
async function ask(client: GitHubClient, users: readonly User[]): Promise<Answer[]> {
  const variables = users.map(({ id }, at) => `$l${at}: String!${id ? `, $i${at}: ID!` : ''}`);
  const accounts = users.map(({ id }, at) => `a${at}: ${id ? `node(id: $i${at})` : `repositoryOwner(login: $l${at})`}`);
  const access = users.map((_, at) => `c${at}: collaborators(login: $l${at}, first: 1) { nodes { databaseId login } }`);
  const call = {
    doing: 'look up reviewers',
    request: `query($owner: String!, $name: String!, ${variables.join(', ')}) {
      ${accounts.map((field) => `${field} ${ACCOUNT}`).join('\n')}
      repository(owner: $owner, name: $name) { ${access.join('\n')} }
    }`,
    parameters: Object.fromEntries(
      users.flatMap(({ id, login }, at) => [[`l${at}`, login], ...(id ? [[`i${at}`, btoa(`04:User${id}`)]] : [])]),
    ),
  };
  const { data, faults } = await client.queryInPart(call);
  // An account that is not found is an answer, and so is a token that may not list collaborators.
  const unexpected = faults.filter(({ type, path }) => type !== 'NOT_FOUND' && !(type === 'FORBIDDEN' && path?.[1]));
  const failure = fromGraphqlFaults(unexpected, {}, call.doing);
  if (failure) throw failure;
  const lists = expectShape(data.repository, z.record(z.string(), collaborators), call);
  return users.map(({ id }, at) => {
    const list = lists[`c${at}`];
    const listed = toPerson(list?.nodes[0]);
    const found = listed && listed.id === id ? listed : toPerson(expectShape(data[`a${at}`], account, call));
    return { account: found, isCollaborator: list ? listed?.id === found?.id : undefined };
  });
}

async function askAll(client: GitHubClient, users: readonly User[]): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (let start = 0; start < users.length; start += BATCH_SIZE) {
    answers.push(...(await ask(client, users.slice(start, start + BATCH_SIZE))));
  }
  return answers;
}

/**
 * Who these people are today, and whether a review can be requested from them. A listed login may be stale, and by
 * now someone else's, so an id decides. `canRequest` is the slow way, for a token that may not list collaborators.
 */
export async function readReach(
  client: GitHubClient,
  users: readonly User[],
  canRequest: (login: string) => Promise<boolean>,
): Promise<Reach[]> {
  const answers = await askAll(client, users);
  const renamed = answers.flatMap((answer, at) => {
    const { account } = answer;
    const isRenamed = account && account.login.toLowerCase() !== users[at]?.login.toLowerCase();
    return isRenamed ? [{ answer, user: { kind: 'user' as const, ...account } }] : [];
  });
  const again = await askAll(
    client,
    renamed.map(({ user }) => user),
  );
  for (const [at, { answer }] of renamed.entries()) answer.isCollaborator = again[at]?.isCollaborator;
  const reaches: Reach[] = [];
  for (const { account, isCollaborator } of answers) {
    reaches.push(account && { ...account, isCollaborator: isCollaborator ?? (await canRequest(account.login)) });
  }
  return reaches;
}
