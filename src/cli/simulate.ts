import { ConfigError } from '../config/yaml-file.ts';
import { loadScenario } from '../simulator/scenario/load.ts';
import { type CaseResult, playCase } from '../simulator/scenario/play.ts';
import { printJson, printLines } from './io.ts';

function tell({ name, story, failures, pulls, passed }: CaseResult): string[] {
  const ending = pulls.map(({ number, state }) => `#${number} is ${state}.`);
  const body = [
    ...story,
    ...failures.map((failure) => `FAILED: ${failure}`),
    [...ending, passed ? 'Passed.' : 'Failed.'].join(' '),
  ];
  return [name, ...body.map((line) => `  ${line}`), ''];
}

export async function simulate(file: string, options: { json?: boolean; repo?: string }): Promise<number> {
  const { world, cases } = loadScenario(file, options.repo);
  const results: CaseResult[] = [];
  for (const scenarioCase of cases) {
    const result = await playCase(world, scenarioCase).catch((error: unknown) => {
      throw error instanceof ConfigError ? new ConfigError(`${file}: ${error.message}`) : error;
    });
    results.push(result);
    if (!options.json) printLines(tell(result));
  }
  const passed = results.filter((result) => result.passed).length;
  if (options.json) printJson({ cases: results.map(({ story: _, ...result }) => result) });
  else printLines([`${passed} of ${results.length} cases passed.`]);
  return passed === results.length ? 0 : 1;
}
