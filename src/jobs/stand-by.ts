import { DEFAULT_CONFIG_PATH } from '../config/paths.ts';
import { salvageConfig } from '../config/salvage.ts';
import { observe } from '../core/observe/observe.ts';
import { attempt, emptyReport } from '../core/pass.ts';
import { nothingBut, type Session, treeAt } from '../core/session.ts';
import type { RunOptions, Target } from '../core/types.ts';
import { answerCommands } from '../features/merge/index.ts';
import type { GitHubClient } from '../github/client/client.ts';
import { findPullsAt } from '../github/lists/list-pulls.ts';
import { People } from '../github/people/people.ts';
import { wholePull } from '../github/pulls/read-pull.ts';
import { readPart, readRepository } from '../github/repository/repository.ts';
import { ask, UnreadableFile } from '../map/tree.ts';
import { isInShard, WHOLE } from '../support/shard.ts';
import { NEEDS } from './needs.ts';
import { findCommands } from './sweep/find-commands.ts';

/** Undefined without the file, as a mistyped path says nothing about the repository. */
async function openSalvaged(options: RunOptions, client: GitHubClient): Promise<Session | undefined> {
  const { configPath = DEFAULT_CONFIG_PATH } = options;
  const { repository, files } = await readRepository(client, [configPath], nothingBut(options));
  const known = { options, client, repository, trees: new Map(), people: new People(client) };
  const tree = treeAt(known, repository.defaultBranch.commit);
  for (const [path, file] of files) tree.hold(path, file);
  const text = await ask(tree, () => tree.read(configPath)).catch((error: unknown) => {
    if (error instanceof UnreadableFile) return '';
    throw error;
  });
  return text === undefined ? undefined : { ...known, config: salvageConfig(text) };
}

async function pullsOf(session: Session, target: Target): Promise<number[]> {
  if (target.kind === 'pull') return [target.number];
  if (target.kind === 'commit') return findPullsAt(session.client, target.commit, undefined);
  const found: number[] = [];
  for await (const numbers of findCommands(session)) found.push(...numbers);
  return [...new Set(found)].filter((number) => isInShard(number, session.options.shard ?? WHOLE));
}

/**
 * All that is done while the configuration is broken: commands are answered, stops are honoured, and what was left to
 * GitHub to merge is taken back. Returns what failed besides.
 */
export async function standBy(
  options: RunOptions,
  client: GitHubClient,
  target: Target,
  fault: string,
): Promise<string[]> {
  const errors: string[] = [];
  const [configFault = fault] = fault.split('\n');
  try {
    const session = target.kind === 'issue' ? undefined : await openSalvaged(options, client);
    if (!session) return [];
    for (const number of await pullsOf(session, target)) {
      const report = emptyReport(number);
      await attempt(report, async () => {
        const facts = await observe(session, NEEDS, await readPart(client, wholePull(number)));
        await answerCommands({ session, facts: { ...facts, configFault }, report, wrongBase: false });
      });
      errors.push(...report.errors.map((error) => `#${number}: ${error}`));
    }
  } catch (error) {
    errors.push(error instanceof Error ? error.message : String(error));
  }
  return errors;
}
