import { statSync } from 'node:fs';
import { ConfigError } from '../config/yaml-file.ts';
import { oneLine } from '../plain-text.ts';

export function printLines(lines: string[]): void {
  process.stdout.write(`${lines.map(oneLine).join('\n')}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function existingFolder(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new ConfigError(`--repo ${path}: no such folder`);
  return path;
}
