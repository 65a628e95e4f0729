import { ConfigError } from '../../config/config-error.ts';
import { loadConfig } from '../../config/load.ts';
import { RefusedAct, type World } from '../../simulator/github/index.ts';
import { loadScenario, type Scenario } from '../../simulator/scenario/load.ts';
import type { CaseResult } from '../../simulator/scenario/result.ts';
import { runCase } from '../../simulator/scenario/run-case.ts';
import { tellCase, tellTotals } from '../../simulator/scenario/story.ts';
import { keepLoopbackDirect } from '../../support/proxy.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { rootAbove } from '../find-root.ts';
import { borrowedFolder, folderTree } from '../open-repository.ts';
import { warn } from '../progress.ts';
import { UsageError } from '../usage-error.ts';
import { firstMerge } from './first-merge.ts';

export interface SimulateOptions {
  repo?: string;
  borrowed?: string;
  package?: string;
  json?: boolean;
}

/** The repository whose lists the folder borrows has to exist on the simulated GitHub too. */
async function withLender(world: World, { repo, borrowed }: SimulateOptions): Promise<World> {
  // The scenario may replace a configuration that does not load, and otherwise the bot reports it.
  const config = repo === undefined ? undefined : await loadConfig(folderTree('--repo', repo)).catch(() => undefined);
  const lender = config?.layout.borrow;
  if (!lender) {
    if (borrowed === undefined) return world;
    throw new UsageError('--borrowed needs --repo, with a folder whose configuration has layout.borrow.');
  }
  const { repository, ref = 'main' } = lender;
  if (borrowed === undefined) {
    if (!world.repositories?.[repository])
      warn(`${repo} uses the maintainer list of ${repository}. Name a checkout of it with --borrowed DIR.`);
    return world;
  }
  borrowedFolder(config.layout, borrowed);
  if (/^[0-9a-f]{40}$/.test(ref)) {
    warn(
      'The simulated copy of the repository in layout.borrow has no such ref. Give the scenario a configuration without layout.borrow.ref.',
    );
  }
  const setup = { folder: borrowed, branches: { [ref]: {} } };
  return { ...world, repositories: { ...world.repositories, [repository]: setup } };
}

async function scenarioOf(file: string | undefined, options: SimulateOptions): Promise<Scenario> {
  if (file !== undefined) {
    if (options.package !== undefined) throw new UsageError('Give either a scenario file or --package, not both.');
    const { world, cases } = loadScenario(file, options.repo);
    return { world: await withLender(world, options), cases };
  }
  const local = { ...options, repo: options.repo ?? (await rootAbove()) ?? '.' };
  const { world, cases, assumptions } = await firstMerge(local);
  if (!options.json) printLines(assumptions.map((assumption) => `Assumed: ${assumption}`));
  return { world: await withLender(world, local), cases };
}

/** Returns the exit code. An unusable scenario throws `ConfigError` before any case runs. */
export async function simulate(file: string | undefined, options: SimulateOptions): Promise<number> {
  keepLoopbackDirect();
  const { world, cases } = await scenarioOf(file, options);
  const results: CaseResult[] = [];
  for (const each of cases) {
    const result = await runCase(world, each).catch((error: unknown) => {
      // A refused step only fails its case, so this is a world that could not be built.
      throw error instanceof RefusedAct ? new ConfigError(`${file ?? 'The first merge'}: ${error.message}`) : error;
    });
    results.push(result);
    if (!options.json) printLines([...tellCase(result), '']);
  }
  if (options.json) printJson({ cases: results.map(({ scenes: _scenes, ...result }) => result) });
  else printLines(tellTotals(results));
  return results.every((result) => result.passed) ? 0 : 1;
}
