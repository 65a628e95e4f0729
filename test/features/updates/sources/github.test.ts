import { schema as published } from '@octokit/graphql-schema';
import { buildClientSchema, graphql } from 'graphql';
import { expect, test } from 'vitest';
import { type Asked, commitOf, TOKEN, upstream } from './upstream.ts';

const schema = buildClientSchema(published.json);
const DATE = '2026-06-01T00:00:00Z';

interface Project {
  tags: string[];
  releases?: Record<string, object>;
}

function page(nodes: unknown[], { first, after }) {
  if (!(first <= 100)) throw new Error('first must be at most 100');
  const end = Number(after ?? 0) + first;
  return { nodes: nodes.slice(end - first, end), pageInfo: { hasNextPage: end < nodes.length, endCursor: `${end}` } };
}

function commit(index: number) {
  return { __typename: 'Commit', oid: commitOf(index), committedDate: DATE };
}

/** Validates and runs the query on GitHub's published schema. Every other tag is annotated. */
async function execute({ url, body, headers }: Asked, projectOf: (name: string) => Project | undefined) {
  if (url.pathname !== '/graphql') return undefined;
  if (headers.authorization !== `bearer ${TOKEN}`) return { status: 401 };
  function repository({ name }) {
    const project = projectOf(name);
    if (!project) throw new Error('NOT_FOUND');
    const tags = project.tags.map((name, index) => ({
      name,
      target:
        index % 2
          ? { __typename: 'Tag', oid: commitOf(999), tagger: { date: DATE }, target: commit(index) }
          : commit(index),
    }));
    const releases = Object.entries(project.releases ?? {}).map(([tagName, flags]) => ({
      tagName,
      isDraft: false,
      isPrerelease: false,
      publishedAt: DATE,
      ...flags,
    }));
    return {
      refs: (args) => page(tags, args),
      releases: (args) => page(releases, args),
      defaultBranchRef: { target: commit(70) },
      ref: ({ qualifiedName }) => (qualifiedName === 'refs/heads/next' ? { target: commit(71) } : null),
    };
  }
  const { query, variables } = JSON.parse(body);
  const { data, errors } = await graphql({
    schema,
    source: query,
    variableValues: variables,
    rootValue: { repository },
  });
  return { body: { data, errors: errors?.map(({ message, path }) => ({ type: message, message, path })) } };
}

function github(projectOf: (name: string) => Project | undefined) {
  return upstream((asked) => execute(asked, projectOf));
}

function request(repo = 'tool', more = {}) {
  return {
    name: 'tool',
    version: '1.0',
    source: { kind: 'github', owner: 'makers', repo, ref: 'refs/tags/v1.0', ...more } as const,
  };
}

const SIMPLE = { tags: ['v1.1', 'v1.0'] };
const SIBLINGS = Array.from({ length: 150 }, (_, index) => `sibling-v9.${index}`);

test('reads tags with their release flags, and the commit under an annotated tag', async () => {
  const { find } = await github(() => ({
    tags: ['v1.4', 'v1.3', 'nightly', 'v1.2', 'v1.0'],
    releases: {
      'v1.5': { isDraft: true, publishedAt: null },
      'v1.4': { isPrerelease: true },
      'v1.3': { isDraft: true },
      'v1.2': {},
    },
  }));
  expect(await find(request())).toEqual({
    status: 'update',
    version: '1.2',
    tag: 'v1.2',
    commit: commitOf(3),
    releasedAt: '2026-06-01T00:00:00.000Z',
    changelogUrl: 'https://github.com/makers/tool/releases/tag/v1.2',
    compareUrl: 'https://github.com/makers/tool/compare/v1.0...v1.2',
  });
});

test('1,000 packages, with missing and paged repositories among them, take 27 requests', async () => {
  const { findAll, asked } = await github((name) => {
    const index = Number(name);
    if (index % 100 === 7) return undefined;
    return { tags: [...(index % 20 === 0 ? SIBLINGS : []), `v1.${index + 1}`, 'v1.0'] };
  });
  const results = await findAll(Array.from({ length: 1000 }, (_, index) => request(`${index}`)));
  expect(results).toMatchObject(
    results.map((_, index) =>
      index % 100 === 7
        ? { status: 'failed', isOutage: false, reason: `GitHub has no repository makers/${index}` }
        : { version: `1.${index + 1}` },
    ),
  );
  expect(asked).toHaveLength(27);
}, 120_000);

test('a flag on a later page of releases counts', async () => {
  const releases = { ...Object.fromEntries(SIBLINGS.map((tag) => [tag, {}])), 'v1.1': { isPrerelease: true } };
  const { find } = await github(() => ({ tags: [...SIBLINGS, ...SIMPLE.tags], releases }));
  expect(await find({ ...request(), tagPattern: 'v(.+)' })).toMatchObject({ status: 'held', to: '1.1', isQuiet: true });
});

test('a name is never part of the query', async () => {
  const name = '") { id } #';
  const { find, asked } = await github((repo) => (repo === name ? SIMPLE : undefined));
  expect(await find(request(name))).toMatchObject({ version: '1.1' });
  expect(JSON.parse(asked[0].body).query).not.toContain(name);
});

test('snapshots follow the default branch or a named one', async () => {
  const { findAll } = await github(() => SIMPLE);
  const snapshot = { ...request('tool', { ref: commitOf(5) }), version: '1.0-unstable-2026-01-01' };
  expect(await findAll([undefined, 'next', 'gone'].map((branch) => ({ ...snapshot, branch })))).toMatchObject([
    { version: '1.1-unstable-2026-06-01', commit: commitOf(70) },
    { commit: commitOf(71) },
    { status: 'failed', reason: 'the repository has no branch gone' },
  ]);
});

test('a repository that breaks every query it is in fails alone', async () => {
  const { findAll } = await upstream((asked) =>
    asked.body.includes('"heavy"') ? { status: 502 } : execute(asked, () => SIMPLE),
  );
  const results = await findAll(Array.from({ length: 40 }, (_, index) => request(index === 0 ? 'heavy' : 'tool')));
  expect(results.map(({ status }) => status)).toEqual(['failed', ...Array(39).fill('update')]);
});

test.each([
  [{ status: 401 }, false],
  [{ status: 404 }, false],
  [{ status: 429 }, true],
  [{ status: 403, headers: { 'x-ratelimit-remaining': '0' } }, true],
  [{ status: 500 }, true],
  [{ body: 'not JSON' }, true],
  [{ body: { errors: [{ type: 'RATE_LIMITED' }] } }, true],
  [{ body: { data: null, errors: [{ message: 'Something went wrong' }] } }, true],
  [{ body: { data: {} } }, true],
  [{ body: { data: { r0: {} } } }, true],
  [{ body: { data: { r0: { refs: null } } } }, true],
])('%j fails every package, in few requests', async (answer, isOutage) => {
  const { findAll, asked } = await upstream(() => answer);
  expect(await findAll(Array(400).fill(request()))).toMatchObject(Array(400).fill({ status: 'failed', isOutage }));
  expect(asked.length).toBeLessThanOrEqual(30);
});

test('a repository without tags is not "current"', async () => {
  expect(await (await github(() => ({ tags: [] }))).find(request())).toMatchObject({ status: 'failed' });
});

test('the token goes only to the API it belongs to', async () => {
  const other = await upstream(() => undefined);
  const own = await upstream(() => ({ status: 307, headers: { location: `${other.url}/graphql` } }));
  await own.find(request());
  await own.find(request(), { addresses: other.addresses });
  expect(own.asked.map(({ headers }) => headers.authorization)).toEqual([`bearer ${TOKEN}`]);
  expect(other.asked.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
});
