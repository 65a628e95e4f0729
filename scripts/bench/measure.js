import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** The kernel keeps the high-water mark, so polling misses only the growth of the last moments. */
function peakMebibytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Runs a command that prints JSON. */
export async function measure(command, args, input = '') {
  const started = performance.now();
  const child = spawn(command, args, { stdio: 'pipe' });
  child.stdin.end(input);
  const output = [];
  const errors = [];
  let peak = 0;
  child.stdout.on('data', (chunk) => output.push(chunk));
  child.stderr.on('data', (chunk) => errors.push(chunk));
  const poll = setInterval(() => {
    peak = Math.max(peak, peakMebibytes(child.pid));
  }, 20);
  const [status, signal] = await once(child, 'close').catch((error) =>
    refuse(`cannot run ${command}: ${error.message}`),
  );
  clearInterval(poll);
  if (status !== 0)
    refuse(`${command} ended with ${status ?? signal}:\n${Buffer.concat(errors).toString().slice(-2000)}`);
  const seconds = (performance.now() - started) / 1e3;
  return { seconds, peak, result: JSON.parse(Buffer.concat(output).toString()) };
}
