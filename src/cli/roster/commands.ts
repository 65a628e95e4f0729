import type { Command } from 'commander';
import { remoteCommand } from '../define.ts';
import type { RosterOptions } from './roster.ts';

export function addRosterCommands(program: Command): void {
  remoteCommand(program, 'roster', 'sync the teams, invite maintainers, and report on their accounts')
    .option('--dry-run', 'say what would change, and write nothing')
    .action(async (options: RosterOptions): Promise<void> => {
      const { roster } = await import('./roster.ts');
      process.exitCode = await roster(options);
    });
}
