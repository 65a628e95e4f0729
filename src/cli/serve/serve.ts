import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Log, type LogEntry } from '../../app/log.ts';
import type { Credentials, Settings } from '../../app/types.ts';
import { countChanges, describeRun, failuresOf, noticesOf } from '../../jobs/describe-run.ts';
import { decodeText } from '../../support/decode-text.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { UsageError } from '../usage-error.ts';

export interface ServeOptions extends Settings {
  /** In seconds. */
  grace: number;
  json?: boolean;
}

function keyText({ PRIVATE_KEY, PRIVATE_KEY_PATH }: NodeJS.ProcessEnv): string {
  // Hosts that keep a variable on one line make people escape the key, or encode it.
  if (PRIVATE_KEY?.includes('-----')) return PRIVATE_KEY.replaceAll('\\n', '\n');
  if (PRIVATE_KEY) return Buffer.from(PRIVATE_KEY, 'base64').toString();
  if (!PRIVATE_KEY_PATH) throw new UsageError("Put the App's key in PRIVATE_KEY, or its file in PRIVATE_KEY_PATH.");
  try {
    return decodeText(readFileSync(PRIVATE_KEY_PATH));
  } catch (error) {
    // Not the path: it may be the key itself, in the wrong variable.
    throw new UsageError(`Could not read the file in PRIVATE_KEY_PATH (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function privateKeyIn(env: NodeJS.ProcessEnv): string {
  const text = keyText(env);
  try {
    return createPrivateKey(text.trim()).export({ type: 'pkcs8', format: 'pem' }).toString();
  } catch {
    throw new UsageError(`${env.PRIVATE_KEY ? 'PRIVATE_KEY' : 'PRIVATE_KEY_PATH'} holds no private key in PEM form.`);
  }
}

function credentialsIn(env: NodeJS.ProcessEnv): Credentials {
  const secret = env.WEBHOOK_SECRET?.trim();
  const appId = env.APP_ID?.trim() ?? '';
  const apiUrl = (env.GITHUB_API_URL || 'https://api.github.com').replace(/\/$/, '');
  // Probot would fall back on a secret that everyone knows.
  if (!secret) throw new UsageError("Put the App's webhook secret in WEBHOOK_SECRET. Unsigned webhooks are not taken.");
  if (!/^[1-9]\d*$/.test(appId)) throw new UsageError("Put the App's id, which is a number, in APP_ID.");
  if (!/^https?:\/\//.test(apiUrl) || !URL.canParse(apiUrl)) {
    throw new UsageError(`GITHUB_API_URL must be an http or https address, not "${apiUrl}".`);
  }
  return { appId: Number(appId), privateKey: privateKeyIn(env), secret, apiUrl, graphqlUrl: env.GITHUB_GRAPHQL_URL };
}

function printEntry({ time, level, subject, message }: LogEntry): void {
  printLines([`${time} ${level} ${subject}: ${message}`]);
}

function nextSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => resolve());
  });
}

export async function serve(options: ServeOptions): Promise<void> {
  const credentials = credentialsIn(process.env);
  const log = new Log(options.json ? printJson : printEntry, [credentials.secret]);
  const signalled = nextSignal();
  const { startApp } = await import('../../app/app.ts');
  const app = await startApp(credentials, options, log, (subject, report) => {
    const lines = describeRun(report);
    for (const line of countChanges(report) > 0 || report.paused ? lines : lines.slice(0, 1)) log.info(subject, line);
    for (const notice of noticesOf(report)) log.warn(subject, notice);
    for (const failure of failuresOf(report)) log.error(subject, failure);
  });
  await signalled;
  const gaveUp = Promise.race([delay(options.grace * 1000, undefined, { ref: false }), nextSignal()]);
  const isClean = await Promise.race([app.stop().then(() => true), gaveUp.then(() => false)]);
  if (isClean) log.info('app', 'Stopped.');
  else log.error('app', 'Stopped in the middle of a pass. The next start finishes it.');
  // A request that hangs would otherwise keep the process, and its pass, alive.
  process.stdout.write('', () => process.exit(isClean ? 0 : 1));
}
