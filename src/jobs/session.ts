import { loadConfig } from '../config/load.ts';
import type { Config } from '../config/schema.ts';
import { GitHubClient } from '../github/client.ts';
import { People } from '../github/people.ts';
import { RemoteTree } from '../github/remote-tree.ts';
import { type Repository, readRepository } from '../github/repository.ts';
import type { OwnersFile } from '../ownership/owners-file.ts';
import type { Ownership } from '../ownership/ownership.ts';
import type { RunOptions } from './types.ts';

/** What one run knows of the repository. */
export interface Session {
  options: RunOptions;
  client: GitHubClient;
  repository: Repository;
  config: Config;
  people: People;
  /** These three are keyed by commit, so they never go out of date. */
  trees: Map<string, RemoteTree>;
  ownerships: Map<string, Ownership>;
  owners: Map<string, OwnersFile>;
}

export async function openSession(options: RunOptions): Promise<Session> {
  const client = new GitHubClient(options);
  const repository = await readRepository(client);
  const { commit } = repository.defaultBranch;
  const tree = new RemoteTree(client, commit);
  return {
    options,
    client,
    repository,
    config: await loadConfig(tree, options.configPath),
    people: new People(client),
    trees: new Map([[commit, tree]]),
    ownerships: new Map(),
    owners: new Map(),
  };
}
