import nock from 'nock';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { GitHubClient } from '../../src/github/client/client.ts';
import { GitHubError } from '../../src/github/client/errors.ts';

const API = 'http://127.0.0.1:18080';
const REPOSITORY = '/repos/acme/pkgs';
const NOW = Date.UTC(2026, 0, 1);
const shape = z.object({ id: z.number() });

let client: GitHubClient;
let waits: number[];

function connect(options = {}) {
  const sleep = async (milliseconds: number) => void waits.push(milliseconds);
  return new GitHubClient({ apiUrl: API, token: 'test-token', repository: 'acme/pkgs', sleep, ...options });
}

const read = { doing: 'read it', request: 'GET /repos/{owner}/{repo}/things' };
const get = { route: () => nock(API).get(`${REPOSITORY}/things`), call: () => client.get(read, shape) };
const query = {
  route: () => nock(API).post('/graphql'),
  call: () => client.query({ doing: 'read it', request: 'query { id }' }, shape),
};
const post = {
  route: () => nock(API).post(`${REPOSITORY}/things`),
  call: () => client.write({ doing: 'write it', request: 'POST /repos/{owner}/{repo}/things' }),
};
const mutation = { ...query, call: () => client.write({ doing: 'write it', request: 'mutation { act { id } }' }) };
const reads = Object.entries({ get, query });
const writes = Object.entries({ post, mutation });
const GOOD = { id: 1, data: { id: 1 } };
const DONE = { data: { act: { id: 1 } } };

function exhausted(resetsIn: number) {
  const reset = String(NOW / 1000 + resetsIn);
  return { date: new Date(NOW).toUTCString(), 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset };
}

async function failure(call: () => Promise<unknown>) {
  const error = await call().catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(GitHubError);
  return error as GitHubError;
}

const sent = () => client.requests.reads + client.requests.writes;

beforeAll(() => nock.disableNetConnect());
beforeEach(() => {
  waits = [];
  client = connect();
});
afterEach(() => {
  const unused = nock.pendingMocks();
  nock.cleanAll();
  expect(unused).toEqual([]);
});
afterAll(() => nock.restore());

describe.each([...reads, ...writes])('%s', (_name, { route, call }) => {
  test.each([
    [401, 'Bad credentials', 'unauthorized'],
    [403, 'Resource not accessible by integration', 'forbidden'],
    [404, 'Not Found', 'not-found'],
    [422, 'Validation Failed', 'rejected'],
  ])('%i is final, and says what failed and why', async (status, message, kind) => {
    route().reply(status, { message });
    const error = await failure(call);
    expect(error.kind).toBe(kind);
    expect(error.message).toMatch(new RegExp(`^Could not (read|write) it: ${message} \\(HTTP ${status}\\)`));
    expect(sent()).toBe(1);
  });

  test('403 names the missing permission', async () => {
    route().reply(403, { message: 'No' }, { 'x-accepted-github-permissions': 'pull_requests=write' });
    expect((await failure(call)).message).toContain('needs: pull_requests=write');
  });

  test('a distant reset of the primary limit is reported, not waited for', async () => {
    route().reply(403, { message: 'API rate limit exceeded' }, exhausted(1799));
    const error = await failure(call);
    expect(error).toMatchObject({ kind: 'rate-limit', retryAfterSeconds: 1800 });
    expect(error.message).toContain('Try again in 30 min');
    expect([sent(), waits]).toEqual([1, []]);
  });

  // A request refused by a rate limit was not carried out, so even a write may be sent again.
  test.each([
    ['a near reset of the primary limit', 403, exhausted(9), 10_000],
    ['retry-after', 403, { 'retry-after': '7' }, 7000],
    ['retry-after on 429', 429, { ...exhausted(900), 'retry-after': '2' }, 2000],
    ['a minute when a secondary limit names no time', 403, {}, 60_000],
  ])('waits for %s', async (_case, status, headers, wait) => {
    route().reply(status, { message: 'You have exceeded a rate limit' }, headers);
    route().reply(200, call === mutation.call ? DONE : GOOD);
    await call();
    expect(waits).toEqual([wait]);
  });

  test('a secondary limit that stays ends the attempts', async () => {
    route().times(3).reply(429, { message: 'Slow down' }, { 'retry-after': '1' });
    expect((await failure(call)).kind).toBe('rate-limit');
    expect(sent()).toBe(3);
  });
});

describe('"submitted too quickly"', () => {
  const errors = [{ type: 'UNPROCESSABLE', message: 'was submitted too quickly' }];

  test('is waited out, in REST too', async () => {
    post.route().reply(422, { message: 'Validation Failed', errors: [{ message: 'was submitted too quickly' }] });
    post.route().reply(200, GOOD);
    await post.call();
    expect(waits).toEqual([60_000]);
  });

  test('never repeats a mutation that landed in the same request', async () => {
    mutation.route().reply(200, { data: { act: { id: 1 }, next: null }, errors });
    expect([(await failure(mutation.call)).kind, sent()]).toEqual(['rate-limit', 1]);
  });
});

describe.each(reads)('the read %s', (_name, { route, call }) => {
  test('outlasts a server error and a broken connection', async () => {
    route().reply(502, '<html>Bad gateway</html>');
    route().replyWithError('socket hang up');
    route().reply(200, GOOD);
    expect(await call()).toEqual({ id: 1 });
    expect(waits).toEqual([1000, 2000]);
  });

  test.each([500, 502, 503, 504])('gives up after three replies of %i', async (status) => {
    route().times(3).reply(status, 'x'.repeat(10_000));
    const error = await failure(call);
    expect([error.kind, sent()]).toEqual(['transient', 3]);
    expect(error.message.length).toBeLessThan(400);
  });

  test('names a lasting network error', async () => {
    route().times(3).replyWithError('connection reset');
    expect((await failure(call)).message).toMatch(/did not answer.*connection reset/);
  });

  test.each([
    ['HTML', '<html>Sign in</html>', 'text/html'],
    ['cut-off JSON', '{"data": {"id"', 'application/json'],
    ['an empty body', '', 'application/json'],
    ['null', '{"data": null}', 'application/json'],
    ['a wrong type', '{"id": "1", "data": {"id": "1"}}', 'application/json'],
  ])('does not take %s for data', async (_case, body, type) => {
    route().times(3).reply(200, body, { 'content-type': type });
    expect(await failure(call)).toMatchObject({ kind: 'transient', message: expect.stringContaining('malformed') });
  });
});

describe.each(writes)('the write %s', (_name, { route, call }) => {
  test.each([500, 502, 504])('is not repeated after %i', async (status) => {
    route().reply(status, { message: 'Server Error' }, { 'retry-after': '1' });
    expect([(await failure(call)).kind, sent()]).toEqual(['transient', 1]);
  });

  test('is not repeated after a network error', async () => {
    route().replyWithError('socket hang up');
    expect([(await failure(call)).kind, sent()]).toEqual(['transient', 1]);
  });
});

describe('GraphQL errors under status 200', () => {
  const limited = { errors: [{ type: 'RATE_LIMITED', message: 'API rate limit exceeded' }] };

  test('a rate limit takes its time from the headers', async () => {
    query.route().reply(200, limited, exhausted(4));
    query.route().reply(200, limited, exhausted(599));
    expect(await failure(query.call)).toMatchObject({ kind: 'rate-limit', retryAfterSeconds: 600 });
    expect(waits).toEqual([5000]);
  });

  test('a rate limit is known by its message too', async () => {
    query.route().reply(200, { errors: [{ message: 'You have exceeded a secondary rate limit' }] });
    query.route().reply(200, GOOD);
    await query.call();
    expect(waits).toEqual([60_000]);
  });

  test.each([
    [['FORBIDDEN'], 'forbidden'],
    [['NOT_FOUND'], 'not-found'],
    [['NOT_FOUND', 'FORBIDDEN'], 'forbidden'],
    [['UNPROCESSABLE'], 'rejected'],
  ])('partial data beside %j is dropped', async (types, kind) => {
    query.route().reply(200, { ...GOOD, errors: types.map((type) => ({ type, message: 'No' })) });
    expect([(await failure(query.call)).kind, sent()]).toEqual([kind, 1]);
  });

  test('an internal error is retried for a query only', async () => {
    const errors = [{ message: 'Something went wrong while executing your query.' }];
    query.route().times(2).reply(200, { errors });
    query.route().reply(200, GOOD);
    expect((await failure(mutation.call)).kind).toBe('transient');
    expect(await query.call()).toEqual({ id: 1 });
    expect(client.requests).toEqual({ reads: 2, writes: 1 });
  });

  test.each([{}, { data: null }, { data: {} }, { data: { act: null } }])('%j confirms no mutation', async (body) => {
    mutation.route().reply(200, body);
    expect([(await failure(mutation.call)).kind, sent()]).toEqual(['transient', 1]);
  });
});

test('a write marked `once` is not sent again after a rate limit', async () => {
  post.route().reply(429, { message: 'Slow down' }, { 'retry-after': '1' });
  const call = { doing: 'write it', request: 'POST /repos/{owner}/{repo}/things', once: true } as const;
  expect([(await failure(() => client.write(call))).kind, sent(), waits]).toEqual(['rate-limit', 1, []]);
});

describe('paging', () => {
  const page = (number: number) => get.route().query({ per_page: 100, page: number });
  const full = Array.from({ length: 100 }, (_, id) => ({ id }));

  test('retries only the page that failed', async () => {
    page(1).reply(200, full);
    page(2).reply(503);
    page(2).reply(200, [{ id: 100 }]);
    expect(await client.getAll(read, shape)).toHaveLength(101);
  });

  test('a list without end is an error', async () => {
    page(1).reply(200, full);
    page(2).reply(200, full);
    expect((await failure(() => client.getAll(read, shape, 2))).message).toContain('longer than 2 pages');
  });

  test('never returns part of a list', async () => {
    page(1).reply(200, full);
    page(2).reply(403, { message: 'No' });
    expect((await failure(() => client.getAll(read, shape))).kind).toBe('forbidden');
  });
});

describe('options', () => {
  test.each(['acme', 'acme/', 'a/b/c'])('the repository %j is refused', (repository) => {
    expect(() => connect({ repository })).toThrow('owner/name');
  });

  test('a token broken over lines is refused without being shown', () => {
    expect(() => connect({ token: 'first\nsecond' })).toThrow(/^The token holds a space[^\n]*$/);
  });

  test('a final newline is dropped from the token', async () => {
    client = connect({ token: 'test-token\n' });
    get.route().matchHeader('authorization', 'token test-token').reply(200, GOOD);
    await get.call();
  });

  test("GraphQL is found beside Enterprise Server's REST root", async () => {
    client = connect({ apiUrl: `${API}/api/v3/` });
    nock(API).post('/api/graphql').reply(200, GOOD);
    await query.call();
  });
});
