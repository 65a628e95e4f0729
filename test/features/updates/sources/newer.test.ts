import { expect, test } from 'vitest';
import { judge } from '../../../../src/features/updates/sources/judge.ts';
import { pinInName } from '../../../../src/features/updates/sources/pins.ts';
import { compareReleases } from '../../../../src/features/updates/sources/version-order.ts';
import { commitOf, NOW, upstream } from './upstream.ts';

/** Tags are written oldest first, and are ten days apart. The branch's head is the last of them. */
function listingOf(tags: string) {
  const releases = tags
    .split(' ')
    .filter(Boolean)
    .map((name, index) => ({
      name,
      commit: commitOf(index),
      date: new Date(Date.UTC(2026, 0, 1 + 10 * index)).toISOString(),
    }));
  return { releases, head: releases.at(-1) };
}

function requestFor(version: string, ref: string, more = {}) {
  return { name: 'tool', version, source: { kind: 'github', owner: 'makers', repo: 'tool', ref } as const, ...more };
}

function judged(version: string, ref: string, tags: string, more = {}) {
  return judge(requestFor(version, ref, more), listingOf(tags), NOW);
}

test.each([
  ['2.7.0', '2.7.0', '2.7.0 v2.8.0', 'v2.8.0'],
  ['2.7.0', 'v2.7.0', '1.0 v2.7.0 2.8.0', '2.8.0'],
  ['2.7.0', '2.7.0', '2.7.0 2.7.1 v2.8.0', '2.7.1'],
  ['1.2', 'cli-1.2', 'cli-1.2 cli-v1.3', 'cli-v1.3'],
  ['0.24.1', 'v0.24.1', 'v0.24.1 Tool-v0.24.8', 'Tool-v0.24.8'],
  ['3.2', 'tool-3.2', 'tool-3.2 v3.3', 'v3.3'],
  ['3.2', 'v3.2', 'v3.2 release-3_3', 'release-3_3'],
  ['37', 'v37', 'v37 38', '38'],
  ['0.3.8', 'tool==0.3.8', 'tool==0.3.8 tool==0.3.10', 'tool==0.3.10'],
  ['0.3.8', 'tool,0.3.8', 'tool,0.3.8 tool,0.3.10', 'tool,0.3.10'],
  ['1.0b3', 'v1.0b3', 'v1.0b3 v1.0b4 v1.0', 'v1.0'],
  ['1.0b3', 'v1.0b3', 'v1.0b3 v1.0rc1', 'v1.0rc1'],
  ['2.0.0-rc.1', 'v2.0.0-rc.1', 'v2.0.0-rc.1 v2.0', 'v2.0'],
  ['1.9.5', 'v1.9.5', 'v1.10.0 v1.9.5', 'v1.10.0'],
  ['1.4', 'v1.4', 'v1.4 v1.31', 'v1.31'],
  ['3.1', 'v3.1', 'v3.1 v3.2a', 'v3.2a'],
  ['3.1', 'v3.1', 'v3.1 v3.1-2', 'v3.1-2'],
  ['0.9', 'v0.9', 'v0.9 v26.2.0', 'v26.2.0'],
  ['1.2', commitOf(0), 'v1.2 v1.3', 'v1.3'],
])('%s at %s, with %s, takes %s', async (version, ref, tags, tag) => {
  expect(await judged(version, ref, tags)).toMatchObject({ status: 'update', tag });
});

test.each([
  ['v1.2 lib-v4.0', {}, '4.0', /style that began after v1.2/],
  ['v1.2 other-0.1.0', {}, '0.1.0', /style that began after/],
  ['v1.2 20260102', {}, '20260102', /style that began after/],
  ['v1.2 2026-01-02', {}, '2026-01-02', /style that began after/],
  ['v1.2 r45', {}, '45', /style that began after/],
  ['v1.31 v1.2', {}, '1.31', /came out before/],
  ['v1.2 v2026.1', {}, '2026.1', /not numbered like/],
  ['v1.2 v45.1', {}, '45.1', /not numbered like/],
  ['v1.2 v1.3b1', {}, '1.3b1', /suffix/],
  ['v2.0 v1.2', { pin: '1' }, '2.0', /outside the pin/],
  ['v1.2 v1.3', { oddMinorsUnstable: true }, '1.3', /odd minor/],
  ['v1.2 v1.3', { ignoredVersions: ['3$'] }, '1.3', /ignores/],
  ['v1.2 v2.0', { allowedVersions: '^1\\.' }, '2.0', /ignores/],
  ['v1.2 v2.0', { tagPattern: 'v(1\\..*)' }, '2.0', /tag pattern/],
  ['v1.2 1.3', { tagPattern: 'v(.*)' }, '1.3', /tag pattern/],
  ['v1.2 v1.3', { minimumAgeDays: 900 }, '1.3', /minimum age/],
])('among %s, with %j, %s is held, and can be asked for', async (tags, rules, to, reason) => {
  const result = await judged('1.2', 'v1.2', tags, rules);
  expect(result).toEqual({ status: 'held', to, reason: expect.stringMatching(reason) });
  expect(result.reason).toContain(`upkeep update tool --to ${to}`);
  expect(await judged('1.2', 'v1.2', tags, { ...rules, to })).toMatchObject({ status: 'update', version: to });
});

test.each([
  ['1.31', 'v1.31 v1.4', '1.4'],
  ['2024.1', 'v2024.1 v1.0.1', '1.0.1'],
])('%s, renumbered as in %s, is not current', async (version, tags, to) => {
  expect(await judged(version, `v${version}`, tags)).toMatchObject({ status: 'held', to });
  expect(await judged(version, `v${version}`, tags, { to })).toMatchObject({ status: 'update', version: to });
});

test.each([
  ['1.2', 'lib-v3.0 v1.2 lib-v4.0'],
  ['1.2', 'tool-0.5 v1.2 tool-1.3'],
  ['1.2', '3.0 v1.2 3.1'],
  ['1.2', 'v1.2 nightly-2026.1.1 latest'],
  ['1.2', '20150102 r45 v1.2 build-77'],
  ['1.10.0', 'v1.10.0 v1.9.5'],
  ['1.2', 'v1.2-rc1 v1.2 v1.2-rc2'],
])('%s is current among %s', async (version, tags) => {
  expect(await judged(version, `v${version}`, tags)).toEqual({ status: 'current' });
});

test.each([
  ['a prerelease', '1.2', 'v1.2 v1.3-rc1', '1.3-rc1', true],
  ['a prerelease beside a held release', '1.2', 'v1.2 v45.1 v46.0-rc1', '45.1', undefined],
  ['a number left over from long before', '0.9.5', 'v1.0 … v0.9.0 v0.9.5', '1.0', true],
  ['a decimal from long before', '1.4', 'v1.3 v1.31 … v1.4', '1.31', true],
  ['the successor of a long-term series', '1.2.9', 'v1.2.0 v2.0 … v1.2.9', '2.0', undefined],
])('%s is held, and can be asked for', async (_, version, written, to, isQuiet) => {
  const tags = written.replace('…', 'wip '.repeat(40));
  const reason = expect.stringContaining(`upkeep update tool --to ${to}`);
  expect(await judged(version, `v${version}`, tags)).toEqual({ status: 'held', to, reason, isQuiet });
  expect(await judged(version, `v${version}`, tags, { to })).toMatchObject({ status: 'update', version: to });
});

test('a prerelease does not hide that the list is cut short', async () => {
  const result = await judge(requestFor('1.2', 'v1.2'), { ...listingOf('v1.2 v1.3-rc1'), isPartial: true }, NOW);
  expect(result).toEqual({ status: 'held', reason: expect.stringContaining('only the first') });
});

test('where the list has no dates, those that decide are asked for', async () => {
  async function undated(version: string, tags: string) {
    const { releases } = listingOf(tags);
    const asked: string[] = [];
    async function dateOf({ name }) {
      asked.push(name);
      return releases.find((release) => release.name === name)?.date;
    }
    const listing = { releases: releases.map(({ name }) => ({ name })), dateOf };
    return [(await judge(requestFor(version, `v${version}`), listing, NOW)).status, asked.length];
  }
  expect(await undated('1.2', 'lib-3.0 v1.2 lib-4.0')).toEqual(['current', 2]);
  expect(await undated('1.2', 'v1.2 lib-3.0')).toEqual(['held', 2]);
  expect(await undated('1.4', 'v1.31 v1.4')).toEqual(['held', 2]);
  expect(await undated('1.9', 'v1.9 v1.10')).toEqual(['update', 0]);
});

test.each([
  ['1.4', 'upstream lists no version 1.4'],
  ['4.0', 'upstream lists no version 4.0'],
  ['1.1', '1.1 is not newer than 1.2'],
  ['v1.3$x', expect.stringContaining('not safe')],
])('asking for %s fails', async (to, reason) => {
  expect(await judged('1.2', 'v1.2', 'lib-4.0 v1.1 v1.2 v1.3$x', { to })).toMatchObject({ status: 'failed', reason });
});

test('a prerelease can be asked for, also by its tag, and a snapshot can be asked onto a release', async () => {
  expect(await judged('1.2', 'v1.2', 'v1.2 v2.0-rc1 v2.0', { to: 'v2.0-rc1' })).toMatchObject({ version: '2.0-rc1' });
  const snapshot = ['1.2-unstable-2026-01-01', commitOf(0), 'v1.2 v1.3 wip'] as const;
  expect(await judged(...snapshot, { to: '1.3' })).toMatchObject({ version: '1.3', commit: commitOf(1) });
});

test('a pattern reads tags that do not spell the version, and cannot run for ever', async () => {
  const tags = 'rel-2-11-0 rel-2-12_1';
  const tagPattern = 'rel-(\\d+)-(\\d+)[-_](\\d+)';
  expect(await judged('2.11.0', 'rel-2-11-0', tags, { tagPattern })).toMatchObject({ version: '2.12.1' });
  const slow = judged('1.2', 'v1.2', `v${'1'.repeat(60)}x`, { tagPattern: 'v((\\d+)+)$' });
  await expect(slow).rejects.toThrow('takes too long');
});

test.each(['', 'v0.9', 'v1.2 wip', 'wip v1.2'])(
  'a commit that is not the tag of its version is held among "%s"',
  async (tags) => {
    expect(await judged('1.2', commitOf(7), tags)).toEqual({
      status: 'held',
      reason: expect.stringMatching(/not tagged as 1.2; to follow the branch/),
    });
    expect(await judged('1.2', commitOf(0), 'v1.2')).toEqual({ status: 'current' });
  },
);

test('a snapshot at the head of its branch still hears of a release', async () => {
  const request = requestFor('1.0-unstable-2026-01-11', commitOf(1));
  expect(await judge(request, listingOf('v1.0 wip'), NOW)).toEqual({ status: 'current' });
  expect(await judge(request, listingOf('v1.0 v1.1'), NOW)).toMatchObject({ version: '1.1', commit: commitOf(1) });
  const { releases } = listingOf('v1.0 wip v2.0');
  const elsewhere = { releases, head: releases[1] };
  expect(await judge(request, elsewhere, NOW)).toMatchObject({ status: 'held', to: '2.0' });
  expect(await judge({ ...request, to: '2.0' }, elsewhere, NOW)).toMatchObject({ version: '2.0', commit: commitOf(2) });
});

test('a snapshot whose head is a release takes its name, and its updater goes on from there', async () => {
  const first = await judged('1.0-unstable-2026-01-01', commitOf(0), 'v1.0 v1.1');
  expect(first).toMatchObject({ version: '1.1', commit: commitOf(1) });
  const later = ['1.1', commitOf(1), 'v1.0 v1.1 wip'] as const;
  expect(await judged(...later)).toEqual({ status: 'current' });
  expect(await judged(...later, { tracksBranch: true })).toMatchObject({ version: '1.1-unstable-2026-01-21' });
  const unnumbered = await judged('0-unstable-2026-01-01', commitOf(0), 'v1.0 v1.1', { isUnnumbered: true });
  expect(unnumbered).toMatchObject({ version: '0-unstable-2026-01-11' });
});

test.each([
  ['v1.0 v1.1 v1.2 v9.9.9', ['1.2']],
  ['v1.0 v1.99 v1.2', ['1.2']],
  ['v1.0 v1.1 v1.2', []],
  ['v1.0 v2.0 v3.0', []],
])('if the best of %s is declined, %j is left', async (tags, left) => {
  const { fallbacks = [] } = await judged('1.0', 'v1.0', tags);
  expect(fallbacks.map(({ version }) => version)).toEqual(left);
});

test.each([
  ['i3-volume', '3.9.0', '', undefined],
  ['pm2', '2.1', 'PM2', undefined],
  ['gtk3', '3.24', 'gtk', '3'],
  ['SDL2_mixer', '2.8', 'SDL_mixer', '2'],
  ['tool_2', '2.8', 'tool_2', '2'],
])('%s at %s, of the project "%s", is pinned to %s', (name, version, project, pin) => {
  expect(pinInName(name, version, project)).toBe(pin);
});

test('the order of releases', () => {
  const order = [
    '1.0a1',
    '1.0b3',
    '1.0-rc1',
    '1.0',
    '1.0-unstable-2026-01-01',
    '1.0.1',
    '1.0.1a',
    '1.1',
    '1.1-2',
    '1.1.1',
    '1.20260101120000',
  ];
  for (const [index, version] of order.entries())
    expect(order.map((other) => compareReleases(version, other))).toEqual(order.map((_, at) => Math.sign(index - at)));
});

test("PyPI is asked for the Simple API's JSON, and a mirror that lacks it for the older one", async () => {
  const releases = { '1.1': [{}], '1.2': [{ yanked: true }] };
  const { find, asked } = await upstream(({ url }) =>
    url.pathname === '/pypi/tool/json' ? { body: { releases } } : undefined,
  );
  expect(await find({ source: { kind: 'pypi', name: 'Tool' }, version: '1.0' })).toMatchObject({ version: '1.1' });
  expect([asked[0].url.pathname, asked[0].headers.accept]).toEqual([
    '/simple/tool/',
    'application/vnd.pypi.simple.v1+json',
  ]);
});
