import type { Command } from 'commander';

export function addHashCommands(_program: Command): void {}
