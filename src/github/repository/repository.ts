import * as z from 'zod';
import { aliasOf } from '../client/batches.ts';
import { expectShape, type GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { optional } from '../client/optional.ts';
import { BLOB_FIELDS, type GitObject, objectsOf, rawObject } from '../git/git-objects.ts';

export type MergeMethod = 'merge' | 'squash' | 'rebase';

const messageSource = z.enum(['PR_TITLE', 'PR_BODY', 'COMMIT_MESSAGES', 'BLANK']);

/** What the repository's settings put in the body of a merge or squash commit. */
export type MessageSource = z.infer<typeof messageSource>;

export interface Repository {
  botLogin: string;
  defaultBranch: { name: string; commit: string };
  /** The first that the repository allows. */
  mergeMethod: MergeMethod;
  messageSources: Record<'merge' | 'squash', MessageSource>;
}

/** A question about the repository that can be asked alone, or ride along when the repository itself is read. */
export interface Part<T> {
  doing: string;
  /** Fields of `Repository`. */
  selection: string;
  shape: z.ZodType<T>;
}

export interface Reading<T> {
  repository: Repository;
  /** From the default branch. */
  files: Map<string, GitObject>;
  part: T;
}

const reply = z.object({
  viewer: z.object({ login: z.string() }),
  repository: z.looseObject({
    mergeCommitAllowed: z.boolean(),
    squashMergeAllowed: z.boolean(),
    mergeCommitMessage: messageSource.catch('PR_TITLE'),
    squashMergeCommitMessage: messageSource.catch('COMMIT_MESSAGES'),
    defaultBranchRef: z.object({ name: z.string(), target: z.object({ oid: z.string() }) }).nullable(),
  }),
});

/** Several questions as one, named after the first. Their fields must not clash. */
export function allParts<T extends object>(parts: { [Key in keyof T]: Part<T[Key]> }): Part<T> {
  const entries = Object.entries<Part<unknown>>(parts);
  const shapes = Object.fromEntries(entries.map(([key, { shape }]) => [key, shape]));
  return {
    doing: entries[0]?.[1].doing ?? 'read the repository',
    selection: entries.map(([, { selection }]) => selection).join('\n'),
    shape: z.preprocess(
      (repository) => Object.fromEntries(entries.map(([key]) => [key, repository])),
      z.object(shapes),
    ) as z.ZodType<T>,
  };
}

export async function readPart<T>(client: GitHubClient, { doing, selection, shape }: Part<T>): Promise<T> {
  const request = inRepository([], selection);
  return (await client.query({ doing, request }, z.object({ repository: shape }))).repository;
}

/** One request for all that a run starts from. */
export async function readRepository<T>(
  client: GitHubClient,
  paths: readonly string[],
  part: Part<T>,
): Promise<Reading<T>> {
  const variables = paths.map((_, index) => `, $${aliasOf(index)}: String!`);
  const fields = paths.map(
    (_, index) => `${aliasOf(index)}: object(expression: $${aliasOf(index)}) { ${BLOB_FIELDS} }`,
  );
  const call = {
    doing: part.doing,
    request: `query($owner: String!, $name: String!${variables.join('')}) {
      viewer { login }
      repository(owner: $owner, name: $name) {
        mergeCommitAllowed squashMergeAllowed defaultBranchRef { name target { oid } }
        ${optional('mergeCommitMessage', 'squashMergeCommitMessage')}
        ${fields.join('\n')} ${part.selection}
      }
    }`,
    parameters: Object.fromEntries(paths.map((path, index) => [aliasOf(index), `HEAD:${path}`])),
  };
  const { viewer, repository } = await client.query(call, reply);
  const { defaultBranchRef: branch, mergeCommitAllowed, squashMergeAllowed } = repository;
  if (!branch) throw new GitHubError('rejected', `${client.owner}/${client.name} has no commits yet.`);
  const files = new Map<string, GitObject>();
  for (const [index, path] of paths.entries()) {
    files.set(path, await objectsOf(client).complete(expectShape(repository[aliasOf(index)], rawObject, call), path));
  }
  return {
    repository: {
      botLogin: viewer.login,
      defaultBranch: { name: branch.name, commit: branch.target.oid },
      mergeMethod: mergeCommitAllowed ? 'merge' : squashMergeAllowed ? 'squash' : 'rebase',
      messageSources: { merge: repository.mergeCommitMessage, squash: repository.squashMergeCommitMessage },
    },
    files,
    part: expectShape(repository, part.shape, call),
  };
}
