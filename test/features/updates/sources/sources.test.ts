import { describe, expect, test } from 'vitest';
import type { Source } from '../../../../src/features/updates/sources/types.ts';
import { listen } from '../../../nix/hash/loopback.ts';
import { type Answer, type Asked, commitOf, upstream } from './upstream.ts';

/** Newest first; `bad` is withdrawn or flagged in whatever way the source has. */
type Versions = { version: string; date: string; bad?: boolean }[];

const VERSIONS: Versions = [
  { version: '1.11', date: '2026-06-29T12:00:00Z', bad: true },
  { version: '1.10', date: '2026-06-29T00:00:00Z' },
  { version: '1.9', date: '2026-06-01T00:00:00Z' },
  { version: '1.2', date: '2026-01-01T00:00:00Z' },
];
const TIP = '2026-06-29T23:30:00-02:00';
const PROJECT = { owner: 'makers', repo: 'tool', ref: 'v1.2' };

/** One item a page, so that every forge is paged. */
function paged(items: unknown[], { url }: Asked): Answer {
  const page = Number(url.searchParams.get('page'));
  const headers = page < items.length ? { link: `<${url.origin}/elsewhere>; rel="next"` } : {};
  return { body: items.slice(page - 1, page), headers };
}

function restForge(base: string, hasTagDates: boolean) {
  return (versions: Versions, asked: Asked) => {
    const tags = versions.map(({ version, date }, index) => ({
      name: `v${version}`,
      commit: { sha: commitOf(index), created: hasTagDates ? date : undefined },
    }));
    const releases = versions.map(({ version, date, bad = false }) => ({
      tag_name: `v${version}`,
      draft: false,
      prerelease: bad,
      published_at: date,
    }));
    return {
      [`${base}/tags`]: paged(tags, asked),
      [`${base}/releases`]: paged(releases, asked),
      [`${base}/commits`]: {
        body: [
          {
            sha: commitOf(asked.url.searchParams.get('sha') === 'a/b' ? 98 : 99),
            commit: { committer: { date: TIP } },
          },
        ],
      },
    };
  };
}

const SOURCES: [Source, (versions: Versions, asked: Asked) => Record<string, Answer>, string | undefined][] = [
  [
    { kind: 'github', ...PROJECT },
    restForge('/repos/makers/tool', false),
    'https://github.com/makers/tool/releases/tag/v1.10',
  ],
  [
    { kind: 'gitea', host: 'codeberg.org', ...PROJECT },
    restForge('/api/v1/repos/makers/tool', true),
    'https://codeberg.org/makers/tool/releases/tag/v1.10',
  ],
  [
    { kind: 'gitlab', host: 'forge.example', ...PROJECT, owner: 'makers/sub' },
    (versions, asked) => ({
      '/api/v4/projects/makers%2Fsub%2Ftool/repository/tags': paged(
        versions.map(({ version, date, bad }, index) => ({
          name: `v${version}${bad ? '-rc1' : ''}`,
          commit: { id: commitOf(index), committed_date: date },
          release: { description: '' },
        })),
        asked,
      ),
      '/api/v4/projects/makers%2Fsub%2Ftool/repository/commits': {
        body: [{ id: commitOf(asked.url.searchParams.get('ref_name') === 'a/b' ? 98 : 99), committed_date: TIP }],
      },
    }),
    'https://forge.example/makers/sub/tool/-/releases/v1.10',
  ],
  [
    { kind: 'npm', name: '@makers/tool' },
    (versions, { headers }) => ({
      '/@makers%2Ftool': {
        body: {
          'dist-tags': { latest: '1.11' },
          versions: Object.fromEntries(
            versions.flatMap(({ version, bad }) => [
              [version, bad ? { deprecated: 'no' } : {}],
              ['2.0', {}],
            ]),
          ),
          time:
            headers.accept === 'application/json'
              ? Object.fromEntries(versions.map(({ version, date }) => [version, date]))
              : undefined,
        },
      },
    }),
    'https://www.npmjs.com/package/@makers/tool/v/1.10',
  ],
  [
    { kind: 'pypi', name: 'My_Tool' },
    (versions) => ({
      '/simple/my-tool/': {
        body: {
          versions: versions.flatMap(({ version }) => [version, '2.0', '3.0b1']),
          files: [
            ...versions.flatMap(({ version, date, bad = false }) => [
              { filename: `My.Tool-${version}.tar.gz`, yanked: bad && 'It is broken', 'upload-time': date },
              { filename: `my_tool-${version}-1-py3-none-any.whl`, yanked: bad },
              { filename: 'my_tool-3.0b1.zip' },
            ]),
          ],
        },
      },
    }),
    'https://pypi.org/project/My_Tool/1.10/',
  ],
  [
    { kind: 'crates', name: 'Tool' },
    (versions) => ({
      '/to/ol/tool': {
        body: versions
          .map(({ version, date, bad = false }) => `${JSON.stringify({ vers: version, yanked: bad, pubtime: date })}\n`)
          .join(''),
      },
    }),
    'https://crates.io/crates/Tool/1.10',
  ],
  [
    { kind: 'maven', group: 'org.makers', artifact: 'tool' },
    (versions) => ({
      '/org/makers/tool/maven-metadata.xml': {
        body: `<?xml version="1.0"?><metadata><version>1.2</version><versioning><versions>
          ${versions.map(({ version, bad }) => `<version>${version}${bad ? '-M1' : ''}</version>`).join('')}
        </versions></versioning></metadata>`,
      },
      ...Object.fromEntries(
        versions.map(({ version, date }) => [
          `/org/makers/tool/${version}/tool-${version}.pom`,
          { headers: { 'last-modified': new Date(date).toUTCString() } },
        ]),
      ),
    }),
    'https://central.sonatype.com/artifact/org.makers/tool/1.10',
  ],
  [
    { kind: 'repology', name: 'tool' },
    (versions) => ({
      '/api/v1/project/tool': {
        body: versions.map(({ version, bad }) => ({
          version,
          status: version === '1.10' ? 'newest' : bad ? 'devel' : 'outdated',
        })),
      },
    }),
    undefined,
  ],
];

describe.each(SOURCES.map((row) => [row[0].kind, ...row] as const))('%s', (kind, source, routes, changelogUrl) => {
  const request = { source, version: '1.2' };
  // With a token GitHub is asked through GraphQL, which has a test file of its own.
  const options = kind === 'github' ? { github: undefined } : {};
  function serving(versions: Versions) {
    return upstream((asked) => routes(versions, asked)[asked.url.pathname]);
  }

  test('finds the newest good release, and sends no token', async () => {
    const { find, asked } = await serving(VERSIONS);
    expect(await find(request, options)).toMatchObject({ status: 'update', version: '1.10', changelogUrl });
    expect(asked.filter(({ headers }) => headers.authorization)).toEqual([]);
  });

  test('holds a prerelease quietly, and is current beside a release that was withdrawn', async () => {
    const { find } = await serving(VERSIONS);
    const newest = 'ref' in source ? { ...source, ref: 'v1.10' } : source;
    expect(await find({ source: newest, version: '1.10' }, options)).toMatchObject(
      ['github', 'gitea', 'gitlab', 'npm', 'pypi', 'maven'].includes(kind)
        ? { status: 'held', isQuiet: true }
        : { status: 'current' },
    );
  });

  test('honours the minimum age', async () => {
    const { find } = await serving(VERSIONS);
    expect(await find({ ...request, minimumAgeDays: 3 }, options)).toMatchObject(
      kind === 'repology'
        ? { status: 'held', reason: expect.stringContaining('no release date') }
        : { version: '1.9', releasedAt: '2026-06-01T00:00:00.000Z' },
    );
  });

  test('an empty list is not "current"', async () => {
    expect(await (await serving([])).find(request, options)).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('lists no'),
    });
  });

  test.each([
    [{ status: 404 }, false, 1, /404/],
    [{ status: 403 }, false, 1, /403/],
    [{ status: 429 }, true, 3, /limiting/],
    [{ status: 429, headers: { 'retry-after': '3600' } }, true, 1, /limiting/],
    [{ status: 503 }, true, 3, /503/],
    [{ body: '<html><p>Sign in' }, true, 1, /malformed/],
    [{ body: { message: 'fine' } }, true, 1, /malformed/],
    [{ body: '[{"name":' }, true, 1, /malformed/],
  ])('%j fails', async (answer, isOutage, requests, reason) => {
    const { find, asked } = await upstream(() => answer);
    expect(await find(request, options)).toEqual({ status: 'failed', isOutage, reason: expect.stringMatching(reason) });
    // PyPI's older API is tried where the Simple one is missing.
    expect(asked.filter(({ url }) => !url.pathname.startsWith('/pypi/'))).toHaveLength(requests);
  });

  test('waits as long as a 429 asks, then goes on', async () => {
    const { find, waits, asked } = await upstream((each) =>
      asked.length === 1 ? { status: 429, headers: { 'retry-after': '7' } } : routes(VERSIONS, each)[each.url.pathname],
    );
    expect(await find(request, options)).toMatchObject({ version: '1.10' });
    expect(waits).toEqual([7000]);
  });

  if (!('repo' in source)) return;

  test('an outage on a later page is an outage', async () => {
    const { find } = await upstream((asked) =>
      asked.url.searchParams.get('page') === '3' ? { status: 500 } : routes(VERSIONS, asked)[asked.url.pathname],
    );
    expect(await find(request, options)).toMatchObject({ status: 'failed', isOutage: true });
  });

  test('endless pages end, and are not "current"', async () => {
    const old = Array.from({ length: 99 }, (_, index) => ({ version: `0.${index}`, date: TIP }));
    expect(await (await serving(old)).find(request, options)).toMatchObject({
      status: 'held',
      reason: expect.stringContaining('first 10 tags'),
    });
  });

  test.each([
    [undefined, 99],
    ['a/b', 98],
  ])('follows the branch %s', async (branch, commit) => {
    const { find } = await serving(VERSIONS.slice(1));
    const snapshot = { source: { ...source, ref: commitOf(50) }, version: '1.2-unstable-2026-02-01', branch };
    expect(await find(snapshot, options)).toMatchObject({
      version: '1.10-unstable-2026-06-30',
      commit: commitOf(commit),
    });
  });
});

describe('bounds', () => {
  const request = { name: 'tool', source: { kind: 'npm', name: 'tool' } as const, version: '1' };

  test('a server that is down is soon left alone', async () => {
    const { findAll, asked } = await upstream(() => ({ status: 502 }));
    const results = await findAll(Array(200).fill(request));
    expect(results.filter((result) => result.status === 'failed' && result.isOutage)).toHaveLength(200);
    expect(asked.length).toBeLessThan(40);
  });

  test('a reply that is too large, or never ends', async () => {
    const { find, addresses } = await upstream(() => ({ body: 'x'.repeat(2000) }));
    expect(await find(request, { maxReplyBytes: 1000 })).toMatchObject({
      reason: expect.stringContaining('more than 1000 bytes'),
    });
    const npm = await listen((_, response) => response.write('{'));
    expect(await find(request, { addresses: { ...addresses, npm }, timeoutMs: 30 })).toMatchObject({
      status: 'failed',
      isOutage: true,
    });
  });

  test('Repology is asked once a second', async () => {
    const { findAll, waits } = await upstream(() => ({ body: [] }));
    await findAll(Array(3).fill({ ...request, source: { kind: 'repology', name: 'tool' } }));
    expect(waits).toEqual([1000, 1000]);
  });
});
