import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { command } from '../define.ts';

export function addDemoCommand(program: Command): void {
  command(program, 'demo', 'watch the bot at work on a simulated GitHub; needs no token').action(
    async (options: { json?: boolean }): Promise<void> => {
      const { simulate } = await import('./simulate.ts');
      // Relative to dist/, where this code runs from.
      process.exitCode = await simulate(fileURLToPath(new URL('../examples/demo.yml', import.meta.url)), options);
    },
  );
}
