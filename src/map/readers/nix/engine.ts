import { readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Suits V8 to reading thousands of packages. No setting changes what any code does. */
export function tuneEngine(): void {
  // The shared files are parsed first and kept, from which V8 concludes that all syntax trees live long. It then puts
  // each package's tree among the old objects, where it keeps the whole evaluation from being collected young.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // The work is over in a second or two: compiling the recursive parser and evaluator into themselves takes as long.
  // Not --max-inlined-bytecode-size: V8 aborts if that shrinks while a function is being compiled.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  setFlagsFromString('--no-turbo-loop-peeling');
  // A larger young generation is all fresh pages, which cost more to touch than the collections that they spare.
  setFlagsFromString('--semi-space-growth-factor=1');
}

/**
 * Lets this thread run before all others that the process has by now. On two cores, V8's four compiler threads would
 * otherwise keep it waiting. It cannot be undone, so it is for a command and not for a server.
 */
export function putOtherThreadsLast(): void {
  if (process.platform !== 'linux') return;
  try {
    const lower = Math.min(getPriority() + 10, 19);
    for (const id of readdirSync('/proc/self/task').map(Number)) if (id !== process.pid) setPriority(id, lower);
  } catch {
    // The map only takes longer.
  }
}
