import type { Command } from 'commander';
import { localCommand } from '../define.ts';
import type { MapOptions } from '../map.ts';

export function addMapCommands(program: Command): void {
  localCommand(program, 'map', 'list every package with its maintainers and version').action(
    async (options: MapOptions): Promise<void> => {
      const { map } = await import('../map.ts');
      process.exitCode = await map(options);
    },
  );
}
