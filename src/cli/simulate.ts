import { ConfigError } from '../config/config-error.ts';
import { RefusedAct } from '../simulator/github/index.ts';
import { loadScenario } from '../simulator/scenario/load.ts';
import type { CaseResult } from '../simulator/scenario/result.ts';
import { runCase } from '../simulator/scenario/run-case.ts';
import { tellCase, tellTotals } from '../simulator/scenario/story.ts';
import { printJson, printLines } from './terminal.ts';

/** Returns the exit code. An unusable scenario throws `ConfigError` before any case runs. */
export async function simulate(file: string, options: { json?: boolean; repo?: string }): Promise<number> {
  const { world, cases } = loadScenario(file, options.repo);
  const results: CaseResult[] = [];
  for (const each of cases) {
    const result = await runCase(world, each).catch((error: unknown) => {
      // A refused step only fails its case, so this is a world that could not be built.
      throw error instanceof RefusedAct ? new ConfigError(`${file}: ${error.message}`) : error;
    });
    results.push(result);
    if (!options.json) printLines([...tellCase(result), '']);
  }
  if (options.json) printJson({ cases: results.map(({ scenes: _scenes, ...result }) => result) });
  else printLines(tellTotals(results));
  return results.every((result) => result.passed) ? 0 : 1;
}
