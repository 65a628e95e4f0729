import { stripVTControlCharacters } from 'node:util';
import { runProcess } from '../../../support/run-process.ts';
import { type Job, timeoutOf } from '../job.ts';
import { fail } from '../stop.ts';
import { programEnvironment } from './environment.ts';
import { runInShell, SHELL, usesShell } from './shell.ts';
import type { Workspace } from './workspaces.ts';

export interface Program {
  /** For messages, such as "its update script". */
  role: string;
  command: readonly string[];
  cwd: string;
  variables: Record<string, string>;
}

function whyNotStarted(program: string, error: Error): string {
  const { code } = (error.cause ?? {}) as NodeJS.ErrnoException;
  if (code === 'EACCES') return `${program} is not executable`;
  return code === 'ENOENT' ? `${program} or its interpreter is missing` : error.message;
}

/** Runs a script or generator, and ends whatever it started. Throws `Stop` unless it succeeds. */
export async function runProgram(
  job: Job,
  workspace: Workspace,
  { role, command, cwd, variables }: Program,
): Promise<{ stdout: Buffer; log: string }> {
  const env = { ...programEnvironment(job, workspace), ...variables };
  const options = { cwd, env, timeoutMs: timeoutOf(job), group: true };
  const [program = '', ...args] = command;
  const isInShell = await usesShell(job, workspace);
  const result = await (isInShell ? runInShell(workspace, command, options) : runProcess(program, args, options)).catch(
    (error: Error) => {
      const name = isInShell ? 'nix-shell' : program.replace(`${workspace.root}/`, '');
      return fail(`${role} cannot start: ${whyNotStarted(name, error)}`);
    },
  );
  const printed = `${result.stdout.subarray(-8192).toString()}\n${result.stderr}`;
  const log = stripVTControlCharacters(printed).replaceAll(`${workspace.root}/`, '').trim();
  if ('hasStarted' in result && !result.hasStarted)
    fail(`${role} cannot start, as ${SHELL} does not (see updates.shell)`, log);
  if (result.timedOut) fail(`${role} ran longer than ${job.tree.config.updates.timeoutMinutes} minutes`, log);
  if (!result.ok) fail(`${role} ${result.code === null ? 'was killed' : `exited with ${result.code}`}`, log);
  return { stdout: result.stdout, log };
}

/** The variables of nixpkgs' update scripts. */
export function updateVariables({ package: pkg, recipe }: Job): Record<string, string> {
  const pname = recipe.pname ?? recipe.fullName?.replace(/-[^A-Za-z].*/, '') ?? pkg.name;
  return {
    UPDATE_NIX_NAME: recipe.fullName ?? pname,
    UPDATE_NIX_PNAME: pname,
    UPDATE_NIX_OLD_VERSION: recipe.version ?? '',
    UPDATE_NIX_ATTR_PATH: pkg.name,
  };
}
