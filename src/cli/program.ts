import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addCheckCommands } from './commands/checks.ts';
import { addDemoCommand } from './commands/demo.ts';
import { addHashCommands } from './commands/hashes.ts';
import { addMapCommands } from './commands/maps.ts';
import { addPullCommands } from './commands/pulls.ts';
import { addReportCommand } from './commands/report.ts';
import { addRosterCommands } from './commands/roster.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSetupCommands } from './commands/setup.ts';
import { addSimulateCommand } from './commands/simulate.ts';
import { addUpdateCommands } from './commands/updates.ts';
import { findRoot } from './find-root.ts';

/** Parsing throws a `CommanderError` where commander would exit. */
export function createProgram(outputError: (text: string) => void): Command {
  const program = new Command('upkeep')
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({ outputError })
    .hook('preAction', (_, command) => findRoot(command))
    .exitOverride();

  // Each command imports its code when it runs, so that none waits for another's libraries to load.
  addMapCommands(program);
  addPullCommands(program);
  addUpdateCommands(program);
  addHashCommands(program);
  addCheckCommands(program);
  addRosterCommands(program);
  addSetupCommands(program);
  addServeCommand(program);
  addReportCommand(program);
  addSimulateCommand(program);
  addDemoCommand(program);
  return program;
}
