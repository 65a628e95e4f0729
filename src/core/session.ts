import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { DEFAULT_CONFIG_PATH, LABELER_FILES } from '../config/paths.ts';
import type { Config } from '../config/schema.ts';
import { GitHubClient } from '../github/client/client.ts';
import { failedWith } from '../github/client/errors.ts';
import { RemoteTree } from '../github/git/remote-tree.ts';
import { People } from '../github/people/people.ts';
import { type Part, type Repository, readRepository } from '../github/repository/repository.ts';
import { memo } from '../support/memo.ts';
import type { RunOptions } from './types.ts';

export type SessionOptions = Omit<RunOptions, 'trigger'>;

/** What one run knows of the repository. */
export interface Session {
  options: SessionOptions;
  client: GitHubClient;
  /** These three are replaced by `refreshSession`; `config` only when it has changed. */
  repository: Repository;
  config: Config;
  people: People;
  /** By commit. A sweep drops those it is done with, so hang what is made from a tree on the tree itself. */
  trees: Map<string, RemoteTree>;
}

export function treeAt({ client, trees }: Pick<Session, 'client' | 'trees'>, commit: string): RemoteTree {
  return memo(trees, commit, () => new RemoteTree(client, commit));
}

async function readPolicy<T>(
  known: Pick<Session, 'options' | 'client' | 'trees'>,
  wanted: Part<T>,
): Promise<Pick<Session, 'repository' | 'config'> & { part: T }> {
  const { configPath = DEFAULT_CONFIG_PATH } = known.options;
  // The schema loads while the request is under way.
  const [{ repository, files, part }, { loadConfig }] = await Promise.all([
    readRepository(known.client, [configPath, ...LABELER_FILES], wanted),
    import('../config/load.ts'),
  ]);
  const tree = treeAt(known, repository.defaultBranch.commit);
  for (const [path, file] of files) tree.hold(path, file);
  return { repository, config: await loadConfig(tree, configPath), part };
}

async function open<T>(
  options: SessionOptions,
  client: GitHubClient,
  wanted: Part<T>,
): Promise<{ session: Session; part: T }> {
  const known = { options, client, trees: new Map<string, RemoteTree>() };
  const { part, ...policy } = await readPolicy(known, wanted);
  return { session: { ...known, ...policy, people: new People(client) }, part };
}

export function nothingBut({ repository }: SessionOptions): Part<unknown> {
  return { doing: `read ${repository}`, selection: '', shape: z.unknown() };
}

export async function openSession(
  options: SessionOptions,
  client: GitHubClient = new GitHubClient(options),
): Promise<Session> {
  return (await open(options, client, nothingBut(options))).session;
}

/** Saves a request by asking for `wanted` too. Should that fail, the part is undefined and its reader tries alone. */
export async function openSessionWith<T>(
  options: SessionOptions,
  client: GitHubClient,
  wanted: Part<T>,
): Promise<{ session: Session; part: T | undefined }> {
  try {
    return await open(options, client, wanted);
  } catch (error) {
    if (!failedWith(error, 'not-found', 'forbidden', 'transient')) throw error;
    return { session: await openSession(options, client), part: undefined };
  }
}

/** Reads the default branch and its configuration anew, in one request with `wanted`, and forgets who is in which team. */
export async function refreshSession<T>(session: Session, wanted: Part<T>): Promise<T> {
  const { repository, config, part } = await readPolicy(session, wanted);
  session.repository = repository;
  if (!isDeepStrictEqual(config, session.config)) session.config = config;
  session.people = new People(session.client);
  return part;
}
