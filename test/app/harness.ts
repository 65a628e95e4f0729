import { spawn } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { SimulatedGitHub, Webhook, World } from '../../src/simulator/github/index.ts';

// The benchmark uses this too, so nothing here may need the test runner.

export const SECRET = 'a-secret-for-loopback';

export function recipe(name: string, version: string) {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "${name}"; version = "${version}"; meta.maintainers = [ lib.maintainers.keeper ];
  }`;
}

export function fileOf(index: number) {
  return `pkgs/by-name/to/tool${index}/package.nix`;
}

export function worldOf(repository: string, packages = 3, files = {}): World {
  const recipes = Array.from({ length: packages }, (_, at) => [fileOf(at + 1), recipe(`tool${at + 1}`, '1.0')]);
  const list = { 'maintainers/maintainer-list.nix': '{ keeper = { github = "keeper"; githubId = 11; }; }' };
  return {
    repository,
    token: 'app',
    users: { keeper: 11, committer: 12, stranger: 13 },
    teams: { owners: { access: 'write', members: ['committer'] }, helpers: { access: 'triage', members: ['keeper'] } },
    mergeQueue: false,
    branches: { main: { ...list, ...Object.fromEntries(recipes), ...files } },
  };
}

/** A committer's update of one of keeper's packages, with green checks. */
export function openUpdate(github: SimulatedGitHub, index: number) {
  const files = { [fileOf(index)]: recipe(`tool${index}`, '1.1') };
  const number = github.open({ by: 'committer', title: `tool${index}: 1.0 -> 1.1`, files });
  github.checks(number, { build: 'success' });
  github.advance(60_000);
  return number;
}

export function command(github: SimulatedGitHub, number: number, by = 'keeper') {
  github.comment(number, { by, body: '/merge' });
  github.advance(60_000);
}

export async function until(what: string, holds: () => unknown, seconds = 120) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await delay(25);
  }
}

/** The built command, which gets no variable of ours but these. */
export function launch(github: SimulatedGitHub, args: string[] = [], env = {}) {
  const { id, privateKey } = github.app();
  const credentials = { APP_ID: String(id), PRIVATE_KEY: privateKey, WEBHOOK_SECRET: SECRET };
  const child = spawn(process.execPath, ['dist/upkeep.js', 'serve', '--port', '0', '--settle', '0', ...args], {
    env: { GITHUB_API_URL: github.url, ...credentials, ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return { child, log: () => output, exited: once(child, 'close').then(([code]) => code) };
}

export async function connect(launched: ReturnType<typeof launch>) {
  const { child, log } = launched;
  await until('the server to listen', () => log().includes('Listening') || child.exitCode !== null);
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(log())?.[0];
  if (!url) throw new Error(log());

  async function post(name: string, body: string, secret = SECRET, headers = {}) {
    const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
    const signed = { 'x-github-event': name, 'x-github-delivery': randomUUID(), 'x-hub-signature-256': signature };
    const request = { method: 'POST', body, headers: { 'content-type': 'application/json', ...signed, ...headers } };
    const response = await fetch(`${url}/api/github/webhooks`, request);
    await response.arrayBuffer();
    return response.status;
  }
  async function deliver(events: Webhook[], secret = SECRET) {
    const statuses: number[] = [];
    for (const { name, payload } of events) {
      // The simulator gives this event the name that workflows know it by.
      statuses.push(await post(name.replace(/_target$/, ''), JSON.stringify(payload), secret));
    }
    return statuses;
  }
  async function health() {
    return (await (await fetch(`${url}/healthz`)).json()) as Record<string, number>;
  }
  async function isIdle() {
    const { listing, unlisted, waiting, running } = await health();
    return [listing, unlisted, waiting, running].every((count) => count === 0);
  }
  return { ...launched, url, post, deliver, health, isIdle, idle: () => until('the server to be idle', isIdle) };
}
