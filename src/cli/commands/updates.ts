import type { Command } from 'commander';

export function addUpdateCommands(_program: Command): void {}
