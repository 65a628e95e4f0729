import type { Command } from 'commander';
import { pullNumber, remoteCommand } from '../define.ts';
import { mapCommand } from '../maps/commands.ts';
import type { RemoteOptions } from '../remote.ts';
import type { CheckOptions } from './check.ts';

export function addCheckCommands(program: Command): void {
  mapCommand(program, 'check', 'run the pull request checks that need no GitHub, on this branch and its edits')
    .option('--base <branch>', 'the branch it would be merged into (default: the default branch)')
    .option('--strict', 'exit with 1 on warnings too')
    .action(async (options: CheckOptions): Promise<void> => {
      const { check } = await import('./check.ts');
      process.exitCode = await check(options);
    });

  remoteCommand(program, 'track', 'show which branches and channels a merged pull request has reached')
    .argument('<pr>', 'the number of the pull request', pullNumber)
    .action(async (number: number, options: RemoteOptions): Promise<void> => {
      const { track } = await import('./track.ts');
      process.exitCode = await track(number, options);
    });
}
