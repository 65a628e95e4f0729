import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type ProcessOptions, type ProcessResult, runProcess } from '../../../support/run-process.ts';
import type { Job } from '../job.ts';
import type { Workspace } from './workspaces.ts';

export const SHELL = 'shell.nix';

export async function usesShell(job: Job, { root }: Workspace): Promise<boolean> {
  return job.tree.config.updates.shell && existsSync(join(root, SHELL)) && (await job.hasNix());
}

function quote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Runs a command with the tools of the repository's shell. What the shell's hook prints stays out of `stdout`. */
export async function runInShell(
  { root, home }: Workspace,
  command: readonly string[],
  { cwd = root, ...options }: ProcessOptions,
): Promise<ProcessResult & { hasStarted: boolean }> {
  const output = join(home, '.upkeep-stdout');
  rmSync(output, { force: true });
  // Entered from the root, as its hook expects. The hook may then go anywhere.
  const line = `{ cd ${quote(cwd)} && exec -- ${command.map(quote).join(' ')}; } > ${quote(output)}`;
  const result = await runProcess('nix-shell', [join(root, SHELL), '--run', line], { ...options, cwd: root });
  const hasStarted = existsSync(output);
  return hasStarted ? { ...result, stdout: readFileSync(output), hasStarted } : { ...result, hasStarted };
}
