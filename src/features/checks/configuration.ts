import { ConfigError } from '../../config/config-error.ts';
import { readConfig } from '../../config/load.ts';
import { code } from '../../facts/markdown.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { findingOf, problem } from './rules/finding.ts';
import { fenced } from './wording/review.ts';

const LONGEST_MESSAGE = 5000;

async function run({ tree, config, configPath }: Proposal): Promise<Outcome> {
  try {
    await readConfig(tree, configPath);
    return undefined;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const message = error.message.slice(0, LONGEST_MESSAGE);
    const text = `With this ${code(configPath)}, upkeep would stop working. Please fix it:\n\n${fenced(message, 'text')}`;
    return findingOf('The configuration is invalid', problem(config.checks.configuration, message, text));
  }
}

/** The new configuration is only read. The one on the default branch stays in force until it is merged. */
export const configurationCheck: Check = {
  key: 'configuration',
  applies: ({ config, configPath, paths }) => config.checks.configuration !== 'off' && paths.includes(configPath),
  run,
};
