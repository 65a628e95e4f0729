import type { Command } from 'commander';
import { command } from '../define.ts';
import type { SimulateOptions } from './simulate.ts';

export function addSimulateCommand(program: Command): void {
  command(program, 'simulate', 'play a scenario against a local, simulated GitHub')
    .argument('[file]', 'a scenario in YAML or JSON; without one, a maintainer merges a fix in your repository')
    .option('--repo <dir>', 'take the default branch from this folder')
    .option('--borrowed <dir>', 'a checkout of the other repository that lists its maintainers (layout.borrow)')
    .option('--package <name>', 'without a file: the package to fix (default: the first with a maintainer)')
    .action(async (file: string | undefined, options: SimulateOptions): Promise<void> => {
      const { simulate } = await import('./simulate.ts');
      process.exitCode = await simulate(file, options);
    });
}
