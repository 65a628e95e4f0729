// Times the start of the Action's bundle beside bare Node, and fails at three times as long. Needs `npm run build`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LAUNCHER = fileURLToPath(new URL('../launch-action.js', import.meta.url));
const RUNS = 41;
const MOST = 3;

function time(script, env) {
  const started = performance.now();
  execFileSync(process.execPath, [script], { env });
  return performance.now() - started;
}

function median(times) {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];
}

const folder = mkdtempSync(join(tmpdir(), 'upkeep-start-'));
try {
  const [empty, event] = [join(folder, 'empty.js'), join(folder, 'event.json')];
  writeFileSync(empty, '');
  writeFileSync(event, '{}');
  // An event that names no item ends the run just before its first request.
  const env = {
    INPUT_TOKEN: 'unused',
    GITHUB_API_URL: 'http://127.0.0.1:1',
    GITHUB_REPOSITORY: 'example/packages',
    GITHUB_EVENT_NAME: 'watch',
    GITHUB_EVENT_PATH: event,
  };
  const pairs = Array.from({ length: RUNS }, () => [time(empty, env), time(LAUNCHER, env)]);
  const [bare, action] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  console.log(`Node ${process.version}: ${bare.toFixed(0)} ms; the Action: ${action.toFixed(0)} ms`);
  console.log(`ratio: ${(action / bare).toFixed(2)}`);
  process.exitCode = action < MOST * bare ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
