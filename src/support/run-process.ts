import { spawn } from 'node:child_process';

export interface ProcessOptions {
  /** The whole environment: nothing else is inherited. */
  env: NodeJS.ProcessEnv;
  timeoutMs: number;
  cwd?: string | undefined;
  input?: string | Uint8Array | undefined;
  /** Also ends whatever it starts. Ctrl-C then misses it, so the caller must have called `exitOnSignals`. */
  group?: boolean | undefined;
  /** Sees every line of stderr as it comes. */
  onLine?: ((line: string) => void) | undefined;
}

export interface ProcessResult {
  ok: boolean;
  /** Null when a signal ended it. */
  code: number | null;
  timedOut: boolean;
  stdout: Buffer;
  /** Only the end of a long log. */
  stderr: string;
}

const LARGEST_OUTPUT = 1024 * 1024 * 1024;
const LOG_KEPT = 256 * 1024;
const LONGEST_LINE = 4 * 1024 * 1024;
const GRACE_MS = 2000;
const SIGNAL_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** The variables of this process whose names fit. A list of what may pass cannot miss a new kind of secret. */
export function inherited(names: RegExp): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => names.test(name)));
}

/** Only an orderly exit ends process groups and removes scratch folders. For entry points, never for the library. */
export function exitOnSignals(): void {
  for (const [signal, code] of Object.entries(SIGNAL_CODES)) process.once(signal, (): never => process.exit(code));
}

/** Runs a program with no shell. Rejects only when it cannot start or prints without end. */
export function runProcess(program: string, args: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: options.cwd, env: options.env, detached: options.group ?? false });
    const chunks: Buffer[] = [];
    let [size, stderr, unfinished, timedOut] = [0, '', '', false];

    function signal(name: NodeJS.Signals): void {
      try {
        if (options.group && child.pid) process.kill(-child.pid, name);
        else child.kill(name);
      } catch {
        // The group has already gone.
      }
    }
    function kill(): void {
      signal('SIGKILL');
    }
    if (options.group) {
      child.once('exit', kill).once('close', (): void => void process.off('exit', kill));
      process.once('exit', kill);
    }

    let lastCall: NodeJS.Timeout | undefined;
    function stop(): void {
      signal('SIGTERM');
      lastCall = setTimeout((): void => {
        kill();
        // A grandchild may still hold the pipes open.
        child.stdout.destroy();
        child.stderr.destroy();
      }, GRACE_MS).unref();
    }
    const timer = setTimeout((): void => {
      timedOut = true;
      stop();
    }, options.timeoutMs);

    child.stdout.on('data', (chunk: Buffer): void => {
      size += chunk.length;
      if (size <= LARGEST_OUTPUT) chunks.push(chunk);
      else if (!lastCall) stop();
    });
    child.stderr.setEncoding('utf8').on('data', (text: string): void => {
      stderr = (stderr + text).slice(-LOG_KEPT);
      if (!options.onLine) return;
      const lines = (unfinished + text).split('\n');
      unfinished = (lines.pop() ?? '').slice(0, LONGEST_LINE);
      for (const line of lines) options.onLine(line);
    });
    child.on('error', (error: NodeJS.ErrnoException): void => {
      clearTimeout(timer);
      const cause = error.code === 'ENOENT' ? 'it is not installed, or not on the PATH' : error.message;
      reject(new Error(`Could not run ${program}: ${cause}.`, { cause: error }));
    });
    child.on('close', (code: number | null): void => {
      clearTimeout(timer);
      clearTimeout(lastCall);
      if (unfinished) options.onLine?.(unfinished);
      if (size > LARGEST_OUTPUT) reject(new Error(`${program} printed more than 1 GiB.`));
      else resolve({ ok: code === 0 && !timedOut, code, timedOut, stdout: Buffer.concat(chunks), stderr });
    });
    // A program may exit without reading its input; its exit code tells the rest.
    child.stdin.on('error', (): void => {}).end(options.input);
  });
}
