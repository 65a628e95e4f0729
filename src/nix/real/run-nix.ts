import { stripVTControlCharacters } from 'node:util';
import { inherited, type ProcessResult, runProcess } from '../../support/run-process.ts';

export type NixTool = 'nix-instantiate' | 'nix-build' | 'nix-store';

export interface NixOptions {
  cwd?: string | undefined;
  input?: string | undefined;
  /** Added to the scrubbed environment. */
  env?: NodeJS.ProcessEnv | undefined;
  timeoutMs?: number | undefined;
  onLine?: ((line: string) => void) | undefined;
}

export class NixError extends Error {}

const TIMEOUT_MS = 30 * 60_000;
/** Where two processes open a new store at once, one of them may fail instead of waiting. */
const STORE_IS_BUSY = /^SQLite database '.*' is busy$/;
const MOST_TRIES = 4;
// Nix code can read its environment. NIX_CONFIG stays out too, as it often holds access tokens.
const KEPT =
  /^(PATH|HOME|USER|TMPDIR|XDG_CACHE_HOME|SSL_CERT_FILE|NIX_(PATH|REMOTE|SSL_CERT_FILE|(STORE|STATE|LOG|CONF)_DIR)|(https?|no)_proxy)$/i;

/** Runs a Nix tool with no token in its environment. A failure is a result, not an error. */
export async function runNix(tool: NixTool, args: readonly string[], options: NixOptions = {}): Promise<ProcessResult> {
  const env = { ...inherited(KEPT), NO_COLOR: '1', ...options.env };
  for (let tries = 1; ; tries++) {
    const result = await runProcess(tool, args, { ...options, env, timeoutMs: options.timeoutMs ?? TIMEOUT_MS });
    if (result.ok || tries === MOST_TRIES || !STORE_IS_BUSY.test(nixFailure(result))) return result;
  }
}

export function hasNix(): Promise<boolean> {
  return runNix('nix-instantiate', ['--version']).then(
    ({ ok }) => ok,
    () => false,
  );
}

/** Why a run failed, in one line. */
export function nixFailure({ timedOut, stderr, code }: ProcessResult): string {
  if (timedOut) return 'Nix ran out of time';
  const log = stripVTControlCharacters(stderr);
  const start = log.lastIndexOf('error:');
  if (start < 0) return code === null ? 'Nix was killed, perhaps for lack of memory' : `Nix exited with ${code}`;
  const message = log.slice(start + 'error:'.length).split(/\n\s*(?:\d+\||\(use '--show-trace')/)[0] ?? '';
  return message.replace(/\s+/g, ' ').trim().slice(0, 400);
}

/** A Nix string literal that holds exactly this text. */
export function nixString(text: string): string {
  return `"${text.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}

/** A Nix expression for any JSON value. */
export function nixValue(value: unknown): string {
  return `(builtins.fromJSON ${nixString(JSON.stringify(value))})`;
}

/** Evaluates strictly and builds nothing. A store is opened only if the expression turns out to need one. */
export async function runExpression(expression: string, options: NixOptions = {}): Promise<ProcessResult> {
  const args = ['--eval', '--strict', '--json', '--option', 'allow-import-from-derivation', 'false', '-'];
  const result = await runNix('nix-instantiate', ['--store', 'dummy://', ...args], { ...options, input: expression });
  const needsStore = !result.ok && /not supported by store/.test(nixFailure(result));
  return needsStore ? runNix('nix-instantiate', args, { ...options, input: expression }) : result;
}
