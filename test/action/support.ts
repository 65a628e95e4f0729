import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function readProjectFile(path: string) {
  return readFileSync(join(ROOT, path), 'utf8');
}

export function folderWith(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'upkeep-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Asynchronous, as the simulator answers from this process. Only PATH is inherited, so no real token gets in. */
export async function run(program: string, args: string[], env: NodeJS.ProcessEnv = {}, cwd = ROOT) {
  const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}
