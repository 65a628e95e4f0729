import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runNix } from '../../../src/nix/real/run-nix.ts';

const BUSY = "SQLite database '/nix/var/nix/db/db.sqlite' is busy";

// Real Nix loses this race about once in a hundred runs, so a script stands in for it.
test.each([
  { error: BUSY, failures: 2, ok: true, runs: 3 },
  { error: BUSY, failures: 99, ok: false, runs: 4 },
  { error: 'builder failed', failures: 1, ok: false, runs: 1 },
])('after $failures times "$error", Nix has run $runs times', async ({ error, failures, ok, runs }) => {
  const cwd = mkdtempSync(join(tmpdir(), 'upkeep-test-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const script = `#!/bin/sh\necho >> runs\n[ "$(wc -l < runs)" -gt ${failures} ] || { echo "error: ${error}" >&2; exit 1; }\n`;
  writeFileSync(join(cwd, 'nix-build'), script, { mode: 0o755 });
  expect(await runNix('nix-build', [], { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } })).toMatchObject({ ok });
  expect(readFileSync(join(cwd, 'runs'), 'utf8')).toHaveLength(runs);
});
