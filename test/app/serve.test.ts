import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { badGateway, rateLimited, type SimulatedGitHub, startGitHub } from '../../src/simulator/github/index.ts';
import { COSTLY } from '../map/readers/nix/costly-packages.ts';
import { command, connect, fileOf, launch, openUpdate, SECRET, until, worldOf } from './harness.ts';

async function start(world = worldOf('example/packages')) {
  const github = await startGitHub(world);
  onTestFinished(() => github.close());
  return github;
}

function serve(github, args: string[] = [], env = {}) {
  const launched = launch(github, args, env);
  onTestFinished(() => void launched.child.kill('SIGKILL'));
  return connect(launched);
}

async function serveIdle(github, args: string[] = [], env = {}) {
  const server = await serve(github, args, env);
  await server.idle();
  return server;
}

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'upkeep-serve-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Keeps the requests that match from being served until `release`. */
function hold(github: SimulatedGitHub, matches = (_request) => true) {
  const gate = { held: 0, release: () => {} };
  const released = new Promise<void>((resolve) => (gate.release = resolve));
  github.intercept(async (request, answer) => {
    if (!matches(request)) return answer();
    gate.held++;
    await released;
    return answer();
  });
  return gate;
}

function commanded(github: SimulatedGitHub, index = 1) {
  const number = openUpdate(github, index);
  github.dropEvents();
  command(github, number);
  return github.takeEvents();
}

function expectMergedOnce(github: SimulatedGitHub, number = 1) {
  expect(github.pull(number)).toMatchObject({ state: 'merged', comments: [expect.any(String)] });
}

describe('starting', () => {
  const otherKey = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });
  test.each([
    [{ WEBHOOK_SECRET: undefined }, [], 2, 'WEBHOOK_SECRET'],
    [{ WEBHOOK_SECRET: ' ' }, [], 2, 'WEBHOOK_SECRET'],
    [{ APP_ID: 'upkeep' }, [], 2, 'APP_ID'],
    [{ PRIVATE_KEY: 'nonsense' }, [], 2, 'PRIVATE_KEY holds no private key'],
    [{ PRIVATE_KEY: undefined, PRIVATE_KEY_PATH: otherKey }, [], 2, 'Could not read the file in PRIVATE_KEY_PATH'],
    [{}, ['--concurrency', '0'], 2, 'from 2 to 64'],
    [{ PRIVATE_KEY: otherKey }, [], 1, 'Could not sign in as the App'],
  ])('refuses bad settings, case %#', async (env, args, code, message) => {
    const { exited, log, child } = launch(await start(), args, env);
    onTestFinished(() => void child.kill('SIGKILL'));
    expect(await exited).toBe(code);
    expect(log()).toContain(message);
    expect(log()).not.toMatch(/Listening|BEGIN/);
  });

  test('takes the key escaped, encoded, or from a file saved on Windows', async () => {
    const github = await start();
    const { privateKey } = github.app();
    const path = join(scratch(), 'key.pem');
    writeFileSync(path, `\ufeff${privateKey.replaceAll('\n', '\r\n')}`, 'utf16le');
    for (const PRIVATE_KEY of [privateKey.replaceAll('\n', '\\n'), btoa(privateKey), undefined]) {
      const server = await serveIdle(github, [], { PRIVATE_KEY, PRIVATE_KEY_PATH: path });
      expect(await server.health()).toMatchObject({ repositories: 1 });
    }
  });

  test('sweeps again if the first sweep runs out of time', async () => {
    const github = await start();
    commanded(github);
    let requests = 0;
    github.intercept((request, answer) => {
      if (request.query && ++requests === 2) github.advance(11 * 60_000);
      return answer();
    });
    const server = await serveIdle(github);
    expect(server.log()).toMatch(/The time limit is reached.*#1: merge/s);
    expectMergedOnce(github);
  });

  test('sweeps at the start and on the timer, so a lost delivery loses no command', async () => {
    const github = await start();
    commanded(github);
    await serveIdle(github);
    expectMergedOnce(github);
    const other = await start();
    await serveIdle(other, ['--sweep-every', '0.03']);
    commanded(other);
    await until('the next sweep', () => other.pull(1).comments.length > 0);
    expectMergedOnce(other);
  });
});

describe('deliveries', () => {
  test('only a signed one is acted on, and none that is malformed does harm', async () => {
    const github = await start();
    const server = await serveIdle(github);
    const events = commanded(github);
    const body = JSON.stringify(events[0]?.payload);
    expect(await server.deliver(events, 'development')).toEqual([400]);
    expect(await server.post('issue_comment', body, SECRET, { 'x-hub-signature-256': '' })).toBe(400);
    expect(await server.post('issue_comment', '{')).toBe(400);
    expect(await server.post('issue_comment', body, SECRET, { 'content-type': 'text/plain' })).toBe(415);
    expect(await server.post('issue_comment', ' '.repeat(25 * 2 ** 20 + 1))).toBe(413);
    for (const name of ['ping', 'issues', 'installation']) expect(await server.post(name, '{}')).toBe(200);
    expect((await fetch(`${server.url}/other`)).status).toBe(404);
    await server.idle();
    expect(github.pull(1).state).toBe('open');
    expect(server.log().match(/Refused a delivery/g)).toHaveLength(1);
    expect(await server.deliver(events)).toEqual([200]);
    await server.idle();
    expectMergedOnce(github);
  });

  test('are answered while GitHub hangs, and a burst during a pass becomes one more pass', async () => {
    const github = await start();
    const server = await serveIdle(github);
    const events = commanded(github);
    const gate = hold(github);
    await server.deliver(events);
    await until('the pass', () => gate.held > 0);
    expect(await server.deliver(Array(30).fill(events[0]))).toEqual(Array(30).fill(200));
    expect(await server.health()).toMatchObject({ running: 1, waiting: 1, merged: 29 });
    expect(gate.held).toBe(1);
    gate.release();
    await server.idle();
    expect(await server.health()).toMatchObject({ passes: 3 });
    expectMergedOnce(github);
  });

  test('beyond the queue are made up for by a sweep', async () => {
    const github = await start();
    const server = await serveIdle(github, ['--queue', '1']);
    const gate = hold(github);
    await server.deliver([1, 2, 3].flatMap((index) => commanded(github, index)));
    expect(await server.health()).toMatchObject({ running: 1, waiting: 2, overflowed: 1 });
    gate.release();
    await server.idle();
    for (const number of [1, 2, 3]) expectMergedOnce(github, number);
  });

  test('do not wait for the end of a sweep, which then leaves their pull request alone', async () => {
    const github = await start();
    for (const index of [1, 2, 3]) openUpdate(github, index);
    github.dropEvents();
    const gate = hold(github, ({ isWrite }) => isWrite);
    const server = await serve(github);
    await until('the sweep to write', () => gate.held > 0);
    command(github, 2, 'stranger');
    await server.deliver(github.takeEvents());
    gate.release();
    await server.idle();
    expect(server.log()).toMatch(/Looked at 1 pull request .*Looked at 3 pull requests/s);
    expect(github.pull(2).comments).toHaveLength(1);
    const deeds = github.takeBotActions().map(({ pull, text }) => `${pull} ${text}`);
    expect(deeds).toEqual([...new Set(deeds)]);
    expect(server.log().match(/#2: .*review/g)).toHaveLength(1);
  });

  test('are tried again with a new token when the old one has ended', async () => {
    const github = await start();
    const server = await serveIdle(github);
    github.expireTokens();
    await server.deliver(commanded(github));
    await server.idle();
    expectMergedOnce(github);
  });
});

describe('installations', () => {
  test('are followed as they come and go', async () => {
    const github = await start();
    const server = await serveIdle(github);
    const second = github.install(worldOf('second/packages'));
    const created = second.takeEvents();
    commanded(second);
    await server.deliver(created);
    await server.idle();
    expectMergedOnce(second);
    second.dropEvents();
    second.uninstall();
    // The repeat of the older delivery does not bring it back.
    await server.deliver([...second.takeEvents(), ...created]);
    await server.idle();
    expect(await server.health()).toMatchObject({ repositories: 1 });
    expect(server.log()).toContain('second/packages: No longer served');
  });

  test('that hang, fail, are out of quota or misconfigured keep no other waiting', async () => {
    const github = await start();
    const [hanging, failing, limited] = ['a', 'b', 'c'].map((owner) => github.install(worldOf(`${owner}/packages`)));
    const broken = github.install(worldOf('d/packages', 1, { '.github/upkeep.yml': 'nonsense: true' }));
    const server = await serveIdle(github);
    const gate = hold(hanging);
    failing.intercept(badGateway);
    limited.intercept(() => rateLimited(3000));
    for (const each of [hanging, failing, limited, broken]) await server.deliver(commanded(each));
    // One busy installation, whose further repositories would fill every place.
    const [{ name, payload }] = commanded(hanging, 2) as [{ name: string; payload: { repository: object } }];
    for (const id of [901, 902, 903, 904]) {
      await server.deliver([{ name, payload: { ...payload, repository: { ...payload.repository, id } } }]);
    }
    await server.deliver(commanded(github));
    await until('the reply', () => github.pull(1).comments.length > 0);
    expectMergedOnce(github);
    expect(gate.held).toBe(2);
    expect(server.log()).toMatch(/error d\/packages: .*nonsense/);
    expect(server.log().match(/error c\/packages/g)).toHaveLength(1);
    failing.intercept();
    await until('the retry', () => failing.pull(1).comments.length > 0);
    expectMergedOnce(failing);
  });

  test('get a token for one repository, or one that can only list them', async () => {
    const github = await start();
    const asked: unknown[] = [];
    const relay = createServer(async (request, response) => {
      const body = (await text(request)) || undefined;
      if (request.url?.endsWith('/access_tokens')) asked.push(JSON.parse(body ?? '{}'));
      const headers = { authorization: request.headers.authorization ?? '' };
      const reply = await fetch(github.url + request.url, { method: request.method, headers, body });
      response.writeHead(reply.status, { 'content-type': 'application/json' }).end(await reply.text());
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    const { id } = commanded(github)[0].payload.repository;
    await serveIdle(github, [], { GITHUB_API_URL: `http://127.0.0.1:${relay.address().port}` });
    expect(asked).toEqual([{ permissions: { metadata: 'read' } }, { repository_ids: [id] }]);
  });
});

describe('stopping', () => {
  async function stopInPass(args: string[]) {
    const github = await start();
    const server = await serveIdle(github, args);
    const gate = hold(github);
    await server.deliver([...commanded(github, 1), ...commanded(github, 2)]);
    await until('the pass', () => gate.held > 0);
    server.child.kill('SIGTERM');
    await until('the signal to arrive', () => server.log().includes('Stopping'));
    return { github, server, gate };
  }

  test('finishes the running pass, and leaves the waiting one to the next start', async () => {
    const { github, server, gate } = await stopInPass(['--grace', '120']);
    gate.release();
    expect(await server.exited).toBe(0);
    expectMergedOnce(github, 1);
    expect(github.pull(2).state).toBe('open');
    await serveIdle(github);
    for (const number of [1, 2]) expectMergedOnce(github, number);
  });

  test('gives up on a pass that hangs, and says so', async () => {
    const { server } = await stopInPass(['--grace', '0.1']);
    expect(await server.exited).toBe(1);
    expect(server.log()).toContain('Stopped in the middle of a pass');
  });
});

test('a dry run logs what it would do, and writes nothing', async () => {
  const github = await start();
  const server = await serveIdle(github, ['--dry-run', '--json']);
  await server.deliver(commanded(github));
  await server.idle();
  const entries = server
    .log()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries.map(({ message }) => message)).toContainEqual(expect.stringMatching(/^#1: would merge/));
  expect(github.takeCounts().writes).toBe(0);
});

test('the log keeps foreign text on its line, and holds no secret', async () => {
  const github = await start();
  const server = await serveIdle(github);
  github.intercept(({ headers }) => ({
    status: 422,
    body: { message: `${headers.authorization} ${SECRET}\n::error::forged\u001b[2J` },
  }));
  await server.deliver(commanded(github));
  await until('the error', () => server.log().includes('forged'));
  expect(server.log()).toContain('token [hidden] [hidden]\\u000a::error::forged\\u001b[2J');
});

test('Nix is not run, even where the configuration asks for it', async () => {
  const bin = scratch();
  for (const tool of ['git', 'nix', 'nix-instantiate', 'nix-env', 'nix-build']) {
    writeFileSync(join(bin, tool), `#!/bin/sh\n: > '${bin}/ran'\n`, { mode: 0o755 });
  }
  const files = { '.github/upkeep.yml': 'sources: { nix: { use: all } }' };
  const github = await start(worldOf('example/packages', 1, files));
  github.open({ by: 'committer', files: { [fileOf(1)]: '{ }: { }' } });
  const server = await serveIdle(github, [], { PATH: bin });
  expect(server.log()).toContain('Real Nix was not used: there is no checkout');
  expect(existsSync(join(bin, 'ran'))).toBe(false);
});

test('a command goes before the costly pull requests that came first', async () => {
  const github = await start();
  const number = openUpdate(github, 1);
  const server = await serveIdle(github);
  github.dropEvents();
  const gate = hold(github);
  for (const name of ['comparison', 'genList', 'backtracking'])
    github.open({ by: 'stranger', files: { [fileOf(2)]: COSTLY[name]() } });
  await server.deliver(github.takeEvents());
  await until('a pass to begin', () => gate.held > 0);
  command(github, number);
  await server.deliver(github.takeEvents());
  gate.release();
  await server.idle();
  expectMergedOnce(github, number);
  const log = server.log();
  expect(log.match(/Reading its files takes/g)).toHaveLength(3);
  expect(log.slice(log.search(/#1: merge/))).toMatch(/#3: .*#4: /s);
});
