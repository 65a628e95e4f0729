import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addCheckCommands } from './checks/commands.ts';
import { findRoot } from './find-root.ts';
import { addHashCommands } from './hashes/commands.ts';
import { addMapCommands } from './maps/commands.ts';
import { addPullCommands } from './pulls/commands.ts';
import { addRosterCommands } from './roster/commands.ts';
import { addServeCommand } from './serve/commands.ts';
import { addSetupCommands } from './setup/commands.ts';
import { addSimulateCommand } from './simulate/commands.ts';
import { addDemoCommand } from './simulate/demo.ts';
import { addReportCommand } from './site/commands.ts';
import { addUpdateCommands } from './updates/commands.ts';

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
