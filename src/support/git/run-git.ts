import { inherited, type ProcessResult, runProcess } from '../run-process.ts';

export interface GitOptions {
  input?: string | Uint8Array | undefined;
  /** Added to the scrubbed environment. */
  env?: NodeJS.ProcessEnv | undefined;
  timeoutMs?: number | undefined;
}

class GitError extends Error {}

const TIMEOUT_MS = 10 * 60_000;
// Leaves out tokens, and GIT_DIR and its kin, which would point git at another repository.
const KEPT =
  /^(PATH|HOME|TMPDIR|XDG_CONFIG_HOME|SSL_CERT_FILE|GIT_(AUTHOR|COMMITTER)_\w+|GIT_CONFIG_(GLOBAL|NOSYSTEM)|(https?|no)_proxy)$/i;
const SETTINGS = ['-c', 'core.hooksPath=/dev/null', '-c', 'core.fsmonitor=false', '-c', 'core.quotePath=false'];
const FIXED = { LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_NO_REPLACE_OBJECTS: '1', GIT_LITERAL_PATHSPECS: '1' };

/** Runs git in a folder with no hooks, prompts or tokens. A failure is a result, not an error. */
export function tryGit(folder: string, args: readonly string[], options: GitOptions = {}): Promise<ProcessResult> {
  return runProcess('git', ['-C', folder, ...SETTINGS, ...args], {
    env: { ...inherited(KEPT), ...FIXED, ...options.env },
    input: options.input,
    timeoutMs: options.timeoutMs ?? TIMEOUT_MS,
  });
}

export async function gitBytes(folder: string, args: readonly string[], options: GitOptions = {}): Promise<Buffer> {
  const { ok, timedOut, stdout, stderr } = await tryGit(folder, args, options);
  if (ok) return stdout;
  throw new GitError(
    `git ${args[0]} failed in ${folder}: ${timedOut ? 'it took too long' : stderr.trim().slice(-500)}`,
  );
}

/** The output without its final line end. Throws `GitError`. */
export async function git(folder: string, args: readonly string[], options: GitOptions = {}): Promise<string> {
  return (await gitBytes(folder, args, options)).toString().replace(/\n$/, '');
}

/** The records of a command that was given `-z`. */
export async function gitRecords(folder: string, args: readonly string[]): Promise<string[]> {
  return (await gitBytes(folder, args)).toString().split('\0').slice(0, -1);
}
