import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, connect as dial } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Http } from '../../src/features/updates/sources/http.ts';
import { hashUrl } from '../../src/nix/hash/hash.ts';
import { startGitHub } from '../../src/simulator/github/index.ts';
import { proxiedFetch } from '../../src/support/proxy.ts';
import { runAction } from '../action/run-action.ts';
import { withCommand } from '../action/small-repository.ts';
import { folderWith, ROOT, run } from '../action/support.ts';
import { connect, launch, worldOf } from '../app/harness.ts';
import { shell, sriOf } from '../nix/hash/archives.ts';
import { listen } from '../nix/hash/loopback.ts';

const UPKEEP = join(ROOT, 'dist/upkeep.js');

async function hostOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Forwards plain requests and tunnels the others, to loopback alone. */
async function startProxy(password?: string) {
  const seen: string[] = [];
  const wanted = password && `Basic ${btoa(`user:${password}`)}`;
  const server = createServer(({ url = '', method, headers }, response) => {
    seen.push(url);
    if (headers['proxy-authorization'] !== wanted) return void response.writeHead(407).end();
    const onward = forward(url, { method, headers, hostname: '127.0.0.1' }, (reply) => {
      reply.on('error', () => response.destroy()).pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    response.req.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', ({ url = '' }, client) => {
    seen.push(`CONNECT ${url}`);
    const target = dial(Number(url.split(':')[1]), '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    client.on('error', () => target.destroy()).pipe(target);
    target.on('error', () => client.destroy()).pipe(client);
  });
  const host = await hostOf(server);
  return { seen, host, url: `http://${host}` };
}

function setOnly(variables: Record<string, string>) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

afterEach(() => void vi.unstubAllEnvs());

const CLIENTS = {
  'a version source': (url: string) => new Http({ sleep: async () => {} }).send(url),
  'a download': (url: string) => hashUrl(url),
};

test.each([
  [{ HTTP_PROXY: 'URL' }, true],
  [{ http_proxy: 'URL' }, true],
  [{ HTTP_PROXY: 'HOST', http_proxy: '' }, true],
  [{ HTTP_PROXY: 'URL', NO_PROXY: 'example.org,127.0.0.1:1' }, true],
  [{ HTTP_PROXY: 'URL', NO_PROXY: 'example.org, 127.0.0.1' }, false],
  [{ HTTP_PROXY: 'URL', no_proxy: '*' }, false],
  [{ HTTPS_PROXY: 'URL' }, false],
  [{ HTTP_PROXY: '' }, false],
])('with %j, plain HTTP goes through the proxy: %s', async (variables, isProxied) => {
  const [proxy, url] = [await startProxy(), `${await listen((_, response) => response.end('text'))}/file`];
  setOnly(JSON.parse(JSON.stringify(variables).replace('URL', proxy.url).replace('HOST', proxy.host)));
  for (const client of Object.values(CLIENTS)) await client(url);
  expect(proxy.seen).toEqual(isProxied ? [url, url] : []);
});

test('a download is hashed as sent, after redirects, and fails if it is cut short', async () => {
  const body = gzipSync('text');
  const base = await listen(({ url }, response) => {
    if (url === '/moved') response.writeHead(302, { location: 'file' }).end('Moved.');
    else if (url === '/file') response.writeHead(200, { 'content-encoding': 'gzip' }).end(body);
    else response.writeHead(200, { 'content-length': 99 }).write('x', () => response.destroy());
  });
  const proxy = await startProxy('p@ss');
  setOnly({ HTTP_PROXY: `http://user:p%40ss@${proxy.host}` });
  expect(await hashUrl(`${base}/moved`)).toBe(sriOf(body));
  await expect(hashUrl(`${base}/short`)).rejects.toThrow(/cut short/);
  expect(proxy.seen).toHaveLength(3);
});

test('a token does not follow a redirect to another server', async () => {
  const other = await listen(({ headers }, response) => response.end(headers.authorization ?? 'none'));
  const first = await listen((_, response) => response.writeHead(302, { location: other }).end());
  setOnly({ HTTP_PROXY: (await startProxy()).url });
  expect(await (await proxiedFetch(first, { headers: { authorization: 'token' } })).text()).toBe('none');
});

test.each(Object.entries(CLIENTS))('%s names a bad setting, without its password', async (_, client) => {
  const url = await listen((_, response) => response.end());
  setOnly({ HTTP_PROXY: 'http://user:secret@127.0.0.1:port' });
  const { message } = await client(url).then(undefined, (error) => error);
  expect(message).toContain('HTTP_PROXY must be an address');
  expect(message).not.toContain('secret');
});

test('HTTPS is tunnelled', async () => {
  const folder = folderWith({});
  const subject = '-subj /CN=loopback -addext subjectAltName=IP:127.0.0.1';
  shell(`openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert ${subject} 2>&1`, folder);
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
  const host = await hostOf(createTlsServer({ key, cert }, (_, response) => response.end('text')));
  const proxy = await startProxy();
  const env = { HTTPS_PROXY: proxy.url, NODE_EXTRA_CA_CERTS: join(folder, 'cert') };
  const result = await run(UPKEEP, ['hash', `https://${host}/file`], env);
  expect(result).toEqual({ code: 0, stdout: `${sriOf(Buffer.from('text'))}\n`, stderr: '' });
  expect(proxy.seen).toEqual([`CONNECT ${host}`]);
});

test('the Action reads, merges and downloads an artifact through the proxy alone', async () => {
  const config =
    '{ comparison: { workflow: compare.yml, check: compare, event: pull_request }, merge: { maxRebuilds: 5 } }';
  const github = await withCommand({ files: { '.github/upkeep.yml': config } });
  const attrdiff = { added: [], changed: ['hello'], removed: [] };
  const paths = JSON.stringify({ attrdiff, rebuildCountByKernel: { linux: 1, darwin: 0 } });
  const artifacts = { comparison: { 'changed-paths.json': paths } };
  github.workflowRun(1, { workflow: 'compare.yml', event: 'pull_request', conclusion: 'success', artifacts });
  const proxy = await startProxy();
  const result = await runAction(github, { name: 'schedule', payload: {} }, {}, { HTTP_PROXY: proxy.url });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(github.pull(1).state).toBe('merged');
  const { reads, writes } = github.takeCounts();
  const toApi = proxy.seen.filter((url) => url.startsWith(`${github.url}/`));
  expect(toApi).toHaveLength(reads + writes);
  expect(proxy.seen.length).toBeGreaterThan(toApi.length);
});

test('the app signs in and sweeps through the proxy alone', async () => {
  const [github, proxy] = [await startGitHub(worldOf('example/packages')), await startProxy()];
  onTestFinished(() => github.close());
  const direct: string[] = [];
  github.intercept(({ path }, serve) => {
    if (!proxy.seen.includes(github.url + path)) direct.push(path);
    return serve();
  });
  const launched = launch(github, [], { HTTP_PROXY: proxy.url });
  onTestFinished(() => void launched.child.kill());
  await (await connect(launched)).idle();
  const paths = proxy.seen.map((url) => new URL(url).pathname);
  expect(paths).toEqual(expect.arrayContaining(['/app', '/installation/repositories', '/graphql']));
  expect(direct).toEqual([]);
});

test('a simulation keeps to itself', async () => {
  const proxy = await startProxy();
  const world = { repository: 'example/packages', users: {}, teams: {}, branches: { main: { README: '' } } };
  const folder = folderWith({
    'one.yml': JSON.stringify({ ...world, cases: [{ name: 'a sweep', steps: [{ run: 'sweep' }] }] }),
  });
  const result = await run(UPKEEP, ['simulate', join(folder, 'one.yml'), '--json'], { HTTP_PROXY: proxy.url });
  expect(result.stderr).toBe('');
  expect(JSON.parse(result.stdout).cases[0].runs[0].reads).toBeGreaterThan(0);
  expect(proxy.seen).toEqual([]);
});
