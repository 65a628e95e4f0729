import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcome } from '../types.ts';
import { redact } from '../wording/foreign-text.ts';
import {
  FORMAT,
  fileFor,
  INDEX_FILE,
  LARGEST_RESULT,
  LARGEST_RESULT_MIB,
  LONGEST_LOG,
  LONGEST_PHRASE,
  MOST_CLAIMS,
  type Origin,
  RESULT_FILE,
  type Result,
} from './format.ts';

const TOO_LARGE: Result = { status: 'failed', reason: `its changes take more than ${LARGEST_RESULT_MIB} MiB` };
const HOLDS_SECRET: Result = { status: 'failed', reason: 'the change holds the value of a secret' };

function resultOf(outcome: Outcome, secrets: readonly string[]): Result | undefined {
  function phrase(text: string): string {
    return redact(text, secrets).slice(0, LONGEST_PHRASE);
  }
  if (outcome.status === 'deferred') return undefined;
  if (outcome.status !== 'updated') {
    const { to, reason, log } = outcome;
    // A hand-over cannot keep anything off the dashboard: the other half asks upstream for itself.
    const status = outcome.isQuiet ? 'current' : outcome.status;
    const end = log && redact(log, secrets).slice(-LONGEST_LOG);
    return { status, to: to && phrase(to), reason: phrase(reason), log: end };
  }
  // Whoever can read the repository can download its artifacts.
  if (outcome.files.some(({ after }) => secrets.some((secret) => after?.content.includes(secret)))) return HOLDS_SECRET;
  return {
    status: 'updated',
    to: outcome.to,
    files: outcome.files.map(({ path, after }) => ({
      path,
      after: after && { mode: after.mode, content: after.content.toString('base64') },
    })),
    verified: outcome.verified.slice(-MOST_CLAIMS).map(phrase),
  };
}

/** Replaces the hand-over in `folder` by one of these outcomes. */
export function writeHandOver(
  folder: string,
  { commit, scripts }: Origin,
  outcomes: readonly Outcome[],
  secrets: readonly string[],
): void {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder))
    if (name === INDEX_FILE || RESULT_FILE.test(name)) rmSync(join(folder, name), { recursive: true });
  for (const outcome of outcomes) {
    const result = resultOf(outcome, secrets);
    if (!result) continue;
    const text = JSON.stringify(result);
    const fitting = Buffer.byteLength(text) <= LARGEST_RESULT ? text : JSON.stringify(TOO_LARGE);
    writeFileSync(join(folder, fileFor(outcome.package.name)), fitting);
  }
  writeFileSync(join(folder, INDEX_FILE), JSON.stringify({ format: FORMAT, commit, scripts: scripts.slice(0, 2) }));
}
