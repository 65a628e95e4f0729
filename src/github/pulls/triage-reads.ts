import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { readChangedPaths } from '../git/lineage.ts';
import { NOTE_PREFIX } from '../writes/notes.ts';
import { toAccount } from './convert.ts';
import { ACTOR, actor } from './pull-schema.ts';

const MOST_PATHS_COMPARED = 100;

/** Asks one field of the repository for many values at once. Values travel as variables, never as query text. */
async function askRepository<T>(
  client: GitHubClient,
  doing: string,
  values: readonly string[],
  field: (variable: string) => string,
  shape: z.ZodType<T>,
): Promise<T[]> {
  const keys = values.map((_, index) => `v${index}`);
  const request = inRepository(
    keys.map((key) => `$${key}: String!`),
    keys.map((key) => `${key}: ${field(`$${key}`)}`).join('\n'),
  );
  const parameters = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  const reply = z.object({ repository: z.object(Object.fromEntries(keys.map((key) => [key, shape]))) });
  const { repository } = await client.query({ doing, request, parameters }, reply);
  return keys.map((key) => repository[key] as T);
}

/** One request, however many labels the repository has. */
export async function labelsExist(client: GitHubClient, names: readonly string[]): Promise<boolean[]> {
  const shape = z.object({ name: z.string() }).nullable();
  const found = await askRepository(client, 'look up labels', names, (name) => `label(name: ${name}) { name }`, shape);
  return found.map((label) => label !== null);
}

/** What a pull request changed before its last commit merged a branch in. Nothing if that commit is no merge. */
export async function readPathsBeforeMerge(client: GitHubClient, { number, head }: Pull): Promise<string[]> {
  const doing = `read what #${number} changed before its last merge`;
  const parents = '... on Commit { parents(first: 2) { nodes { oid } } }';
  const shape = z.object({ parents: z.object({ nodes: z.array(z.object({ oid: z.string() })) }) }).nullable();
  const [commit] = await askRepository(
    client,
    doing,
    [head.commit],
    (at) => `object(expression: ${at}) { ${parents} }`,
    shape,
  );
  const [before, mergedIn] = commit?.parents.nodes ?? [];
  return before && mergedIn ? readChangedPaths(client, mergedIn.oid, before.oid) : [];
}

/** A sweep's page and GitHub's test merge can both be old, so this checks them against the present. */
export async function isStillLanded(client: GitHubClient, pull: Pull): Promise<boolean> {
  const doing = `check that #${pull.number} has landed`;
  const request = inRepository(
    ['$number: Int!'],
    `pullRequest(number: $number) { state headRefOid baseRefName baseRef { target { oid } } }`,
  );
  const pullRequest = z.object({
    state: z.string(),
    headRefOid: z.string(),
    baseRefName: z.string(),
    baseRef: z.object({ target: z.object({ oid: z.string() }) }).nullable(),
  });
  const reply = z.object({ repository: z.object({ pullRequest }) });
  const now = (await client.query({ doing, request, parameters: { number: pull.number } }, reply)).repository
    .pullRequest;
  const isSame = now.state === 'OPEN' && now.headRefOid === pull.head.commit && now.baseRefName === pull.base.branch;
  const [tested, current] = [pull.testMerge?.base.commit, now.baseRef?.target.oid];
  if (!isSame || !tested || !current) return false;
  if (tested === current) return true;
  if (pull.paths.length > MOST_PATHS_COMPARED) return false;
  const expressions = pull.paths.flatMap((path) => [`${tested}:${path}`, `${current}:${path}`]);
  const object = z.object({ oid: z.string() }).nullable();
  const objects = await askRepository(client, doing, expressions, (at) => `object(expression: ${at}) { oid }`, object);
  return pull.paths.every((_, index) => objects[2 * index]?.oid === objects[2 * index + 1]?.oid);
}

/** When a person last pushed to the head branch, by GitHub's clock. Undefined when its log is gone or silent. */
export async function readPersonsPush(
  client: GitHubClient,
  head: Pull['head'],
  botLogin: string,
): Promise<number | undefined> {
  if (!head.repository) return undefined;
  const [owner, repo] = head.repository.split('/');
  const push = z.object({ timestamp: z.string(), actor: z.object({ login: z.string(), type: z.string() }).nullish() });
  try {
    const pushes = await client.get(
      {
        doing: `read the pushes to ${head.repository}`,
        request: 'GET /repos/{owner}/{repo}/activity',
        parameters: { owner, repo, ref: `refs/heads/${head.branch}`, per_page: 30 },
      },
      z.array(push),
    );
    const latest = pushes.find(({ actor }) => actor?.type !== 'Bot' && actor?.login !== botLogin);
    return (latest && Date.parse(latest.timestamp)) || undefined;
  } catch (error) {
    if (failedWith(error, 'not-found', 'forbidden')) return undefined;
    throw error;
  }
}

const noted = z
  .object({
    status: z
      .object({ context: z.object({ description: z.string().nullable(), creator: actor }).nullable() })
      .nullable(),
  })
  .nullable();

/** Our notes of one kind on the latest earlier heads, those that a force-push replaced included. */
export async function readEarlierNotes(
  client: GitHubClient,
  number: number,
  key: string,
  botLogin: string,
): Promise<string[]> {
  const note = `{ status { context(name: $context) { description creator ${ACTOR} } } }`;
  const request = inRepository(
    ['$number: Int!', '$context: String!'],
    `pullRequest(number: $number) {
      commits(last: 50) { nodes { commit ${note} } }
      timelineItems(last: 20, itemTypes: [HEAD_REF_FORCE_PUSHED_EVENT]) {
        nodes { ... on HeadRefForcePushedEvent { commit: beforeCommit ${note} } }
      }
    }`,
  );
  const heads = z.object({ nodes: z.array(z.object({ commit: noted })) });
  const { repository } = await client.query(
    { doing: `read the earlier heads of #${number}`, request, parameters: { number, context: NOTE_PREFIX + key } },
    z.object({ repository: z.object({ pullRequest: z.object({ commits: heads, timelineItems: heads }) }) }),
  );
  return Object.values(repository.pullRequest)
    .flatMap(({ nodes }) => nodes.flatMap(({ commit }) => commit?.status?.context ?? []))
    .flatMap(({ creator, description }) => (toAccount(creator)?.login === botLogin ? (description ?? []) : []));
}
