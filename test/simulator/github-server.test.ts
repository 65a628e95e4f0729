import { createSign } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import yauzl from 'yauzl';
import { badGateway, partial, rateLimited } from '../../src/simulator/github/index.ts';
import { REPO, start, world } from './github-harness.ts';

const COMMENTS = `${REPO}/issues/1/comments`;

describe('an interceptor', () => {
  it('fails a write before or after it takes effect', async () => {
    const { github, rest, open } = await start();
    open();
    github.intercept(() => rateLimited(7));
    expect((await rest('POST', COMMENTS, { body: 'refused' })).headers.get('retry-after')).toBe('7');
    github.intercept((_, serve) => serve() && badGateway());
    expect((await rest('POST', COMMENTS, { body: 'landed' })).status).toBe(502);
    github.intercept((_, serve) => serve() && 'drop');
    await expect(rest('POST', COMMENTS, { body: 'unanswered' })).rejects.toThrow('fetch failed');
    expect(github.pull(1).comments).toEqual(['landed', 'unanswered']);
    expect(github.takeCounts().writes).toBe(3);
  });

  it('answers in part, and tells callers apart', async () => {
    const { github, inRepository } = await start();
    github.intercept((_, serve) => partial(serve(), ['repository', 'ref']));
    expect(await inRepository('name ref(qualifiedName: "main") { name }')).toMatchObject({
      data: { repository: { name: 'pkgs', ref: null } },
      errors: [{ path: ['repository', 'ref'] }],
    });
    github.intercept(({ caller }) => ({ status: 200, body: caller }));
    const headers = { authorization: `token ${github.token}.second` };
    expect(await (await fetch(`${github.url}/user/1`, { headers })).json()).toBe('second');
  });
});

describe('limits', () => {
  it('times out a heavy query, which still costs', async () => {
    const { github, rest, open } = await start({ timeoutNodes: 5 });
    for (let count = 0; count < 3; count++) open();
    const ask = (size: number) =>
      rest('POST', '/graphql', {
        query: `{ repository(owner: "acme", name: "pkgs") {
          pullRequests(first: ${size}) { nodes { files(first: 9) { nodes { path } } } }
        } }`,
      });
    expect([(await ask(3)).status, (await ask(2)).status, github.takeCounts().points]).toEqual([502, 200, 12]);
  });

  it.each([
    [20, 200, 4, 1],
    [50, 502, 10, 11],
  ])('answers for the checks of %i pull requests with %i, after %i s and for %i points', async (size, ...expected) => {
    const { github, rest, open } = await start();
    for (let count = 0; count < size; count++) open();
    const before = github.now().getTime();
    const { status } = await rest('POST', '/graphql', {
      query: `{ repository(owner: "acme", name: "pkgs") {
        pullRequests(first: ${size}) { nodes { commits(last: 1) { nodes { commit { statusCheckRollup { state } } } } } }
      } }`,
    });
    expect([status, (github.now().getTime() - before) / 1000, github.takeCounts().points]).toEqual(expected);
  });

  it('counts each mutation of a request as content', async () => {
    const { github, graphql, open, pull } = await start();
    const { id } = await pull('id', open());
    const add = (index: number) => `m${index}: addComment(input: {subjectId: "${id}", body: "x"}) { clientMutationId }`;
    const { errors } = await graphql(`mutation { ${Array.from({ length: 81 }, (_, index) => add(index)).join(' ')} }`);
    expect(errors).toMatchObject([{ path: ['m80'], message: 'was submitted too quickly' }]);
    expect(github.pull(1).comments).toHaveLength(80);
  });

  it('allows an endpoint 900 reads a minute', async () => {
    const { github, rest } = await start();
    for (let count = 0; count < 900; count++) await rest('GET', '/user/1');
    expect((await rest('GET', '/user/2')).headers.get('retry-after')).toBe('60');
    expect((await rest('GET', '/users/keeper')).status).toBe(200);
    github.advance(60_000);
    expect((await rest('GET', '/user/2')).status).toBe(200);
  });

  it('allows 100 requests at once', async () => {
    const { github, rest } = await start();
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    github.intercept((_, serve) => released.then(serve));
    const replies = Array.from({ length: 101 }, () => rest('GET', '/user/1'));
    expect((await Promise.race(replies)).status).toBe(403);
    release();
    expect((await Promise.all(replies)).filter(({ status }) => status === 200)).toHaveLength(100);
  });

  it("gives a workflow's token 1,000, and tells what is left for free", async () => {
    const { github, rest, graphql } = await start({ token: 'workflow' });
    github.spend('graphql', 400);
    expect((await graphql('{ rateLimit { cost remaining } }')).data.rateLimit).toEqual({ cost: 1, remaining: 599 });
    const { resources } = (await rest('GET', '/rate_limit')).body;
    expect(resources).toMatchObject({ core: { remaining: 1000 }, graphql: { remaining: 599 } });
  });
});

describe('artifacts', () => {
  it('come as a zip from another origin, which takes no token, until they expire', async () => {
    const { github, rest, open } = await start();
    const { head } = github.pull(open());
    const id = github.workflowRun(1, {
      workflow: 'eval.yml',
      artifacts: { comparison: { 'é.json': '{}' }, other: {} },
    });
    const runs = (sha: string, file = 'eval.yml') =>
      rest('GET', `${REPO}/actions/workflows/${file}/runs?head_sha=${sha}`);
    expect((await runs(head)).body.workflow_runs).toMatchObject([
      { id, head_repository: { full_name: 'stranger/pkgs' } },
    ]);
    expect((await runs('0'.repeat(40))).body.total_count).toBe(0);
    expect((await runs(head, 'absent.yml')).status).toBe(404);

    const { artifacts } = (await rest('GET', `${REPO}/actions/runs/${id}/artifacts?name=comparison`)).body;
    const url = `${github.url}${REPO}/actions/artifacts/${artifacts[0].id}/zip`;
    const headers = { authorization: `token ${github.token}` };
    const location = (await fetch(url, { headers, redirect: 'manual' })).headers.get('location') ?? '';
    expect((await fetch(location, { headers })).status).toBe(401);
    const bytes = Buffer.from(await (await fetch(location)).arrayBuffer());
    const zip = await promisify<Buffer, yauzl.ZipFile>(yauzl.fromBuffer)(bytes);
    const entry = await new Promise<yauzl.Entry>((resolve) => zip.once('entry', resolve));
    expect([entry.fileName, await text(await promisify(zip.openReadStream.bind(zip))(entry))]).toEqual([
      'é.json',
      '{}',
    ]);
    github.advance(90 * 86_400_000);
    expect((await fetch(url, { headers })).status).toBe(410);
  });
});

describe('an App', () => {
  function jwt({ id, privateKey }: { id: number; privateKey: string }, lifetime = 300) {
    const now = Math.floor(Date.now() / 1000);
    const parts = [{ alg: 'RS256' }, { iss: id, iat: now - 5, exp: now + lifetime }];
    const signed = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
    return `${signed}.${createSign('sha256').update(signed).sign(privateKey, 'base64url')}`;
  }

  it('trades its key for a token that reaches one installation only', async () => {
    const { github } = await start({ token: 'app' });
    const other = github.install({ ...world, repository: 'other/pkgs' });
    const call = (method: string, path: string, token: string) =>
      fetch(github.url + path, { method, headers: { authorization: `bearer ${token}` } });
    const trade = (token: string) => call('POST', `/app/installations/${other.installation}/access_tokens`, token);
    const app = github.app();
    for (const bad of [github.token, jwt({ ...app, id: 1 }), jwt(app, 3600), jwt(app, -1), `${jwt(app)}x`]) {
      expect((await trade(bad)).status).toBe(401);
    }
    expect(await (await call('GET', '/app/installations', jwt(app))).json()).toMatchObject([{ id: 1 }, { id: 2 }]);
    const { token } = await (await trade(jwt(app))).json();
    expect((await call('GET', '/repos/other/pkgs', token)).status).toBe(200);
    expect((await call('GET', REPO, token)).status).toBe(404);
    other.expireTokens();
    expect((await call('GET', '/repos/other/pkgs', token)).status).toBe(401);
    other.uninstall();
    expect((await trade(jwt(app))).status).toBe(404);
    expect(other.takeEvents()).toMatchObject([{ payload: { action: 'created' } }, { payload: { action: 'deleted' } }]);
  });

  it('hears of its own deeds', async () => {
    const { github, rest, open } = await start({ token: 'app' });
    open();
    await rest('POST', COMMENTS, { body: 'x' });
    expect(github.takeEvents().at(-1)?.payload).toMatchObject({
      sender: { login: 'upkeep[bot]' },
      installation: { id: 1 },
    });
  });
});
