import { expect, test } from 'vitest';
import { judge } from '../../../../src/features/updates/sources/judge.ts';
import { pinInName } from '../../../../src/features/updates/sources/pins.ts';
import type { Release } from '../../../../src/features/updates/sources/types.ts';
import { commitOf, NOW } from './upstream.ts';

const HEAD = { commit: commitOf(9), date: '2026-06-20T00:00:00Z' };

/** The new version, "current", or the reason without the way out. */
async function outcome(version: string, ref: string, tags: string | Release[], more = {}, source = {}) {
  const releases = typeof tags === 'string' ? tags.split(' ').map((name) => ({ name })) : tags;
  const request = {
    name: 'tool',
    version,
    source: { kind: 'github', owner: 'makers', repo: 'tool', ref, ...source } as const,
    ...more,
  };
  const result = await judge(request, { releases, head: HEAD }, NOW);
  return result.status === 'update'
    ? result.version
    : 'reason' in result
      ? result.reason.split('; ')[0]
      : result.status;
}

test.each([
  ['1.2', 'v1.2', 'v1.9 v1.10 v1.1', '1.10'],
  ['1.2', 'v1.2', 'v1.1 v1.2', 'current'],
  ['1.2', 'cli-v1.2', 'v5.0 lib-v4.0 cli-extra-v3.0 cli-v1.3', '1.3'],
  ['1.2', 'tool-1.2', 'tool-3d-4.0 tool-gui-5.0 tool-1.3', '1.3'],
  ['1.2', '@scope/a@1.2', '@scope/b@2.0 @scope/a@1.3', '1.3'],
  ['8.5.0', 'tool-8_5_0', 'tool-8_10_1 tool-9_0_0-rc1', '8.10.1'],
  ['1.2', 'v1.2-stable', 'v1.4-beta v1.3-stable', '1.3'],
  ['1.2', 'dev-tools-1.2', 'dev-tools-1.3', '1.3'],
  ['r99', 'r99', 'r100 v200', 'r100'],
  ['1.1.1w', 'v1.1.1w', 'v1.1.1x', '1.1.1x'],
  ['33.0-jre', 'v33.0-jre', 'v33.2-android v33.1-jre', '33.1-jre'],
  ['2025-12-30', '2025-12-30', '2026-01-02', '2026-01-02'],
  ['20251230', '20251230', '20260102', '20260102'],
  ['2025.12', '2025.12', '2026.1', '2026.1'],
  ['0.9', 'v0.9', 'v1', '1'],
  ['1.2', 'v1.2', 'v1.2 v2.0-rc1 v2.0.0.Beta2 v2.0pre v2.0-M1 v2.0.dev0 v2.0-nightly.3', '2.0.0.Beta2 is a prerelease'],
  ['2.0-beta1', 'v2.0-beta1', 'v2.0-rc1 v3.0-alpha', '2.0-rc1'],
  ['2.0-rc1', 'v2.0-rc1', 'v2.0.1 v2.1-rc1', '2.0.1'],
  ['0.5-beta', 'v0.5-beta', 'v0.6-beta', '0.6-beta'],
  ['2.0-rc1', 'v2.0-rc1', 'v2.0', '2.0'],
  ['1.2', 'v1.2', 'v1.3-windows', '1.3-windows has a suffix that 1.2 lacks'],
  ['1.2', 'v1.2', 'v20240101 v2024.01 v1.3', '1.3'],
  ['1.2', 'v1.2', 'v2024.01.02', '2024.01.02 is not numbered like 1.2'],
  ['1.2', '1.2', '7', '7 is not numbered like 1.2'],
  ['57', 'v57', 'v20240101', '20240101 is not numbered like 57'],
  ['1.2', '1.2', '1.2 v1.3', '1.3'],
  ['1.2', 'v1.2', 'other-1.1', 'upstream lists nothing like v1.2'],
  ['1.2', 'v11.2', 'v11.3', "cannot tell how upstream's tags spell the version 1.2"],
  ['1.2', commitOf(1), 'lib-2.0 v1.3 v1.2', '1.3'],
  ['1.2-unstable-2026-01-01', commitOf(1), 'v1.2 v1.3 v2.0-rc1 lib-4.0', '1.3-unstable-2026-06-20'],
  ['1.2-unstable-2026-01-01', commitOf(1), 'v1.0', '1.2-unstable-2026-06-20'],
  ['0-unstable-2026-01-01', commitOf(1), 'v24.1 v25.0-rc1', '24.1-unstable-2026-06-20'],
  [
    'unstable-2026-1-1',
    commitOf(1),
    'v1.0',
    "unstable-2026-1-1 is neither a release nor a repository's <release>-unstable-YYYY-MM-DD",
  ],
  ['unstable-2026-01-01', commitOf(1), 'nightly', '0-unstable-2026-06-20'],
  ['0-unstable-2026-01-01', commitOf(9).slice(0, 12), 'v1.0', 'current'],
  [
    '0-unstable-2026-06-25',
    commitOf(1),
    'v1.0',
    "the branch's last commit, of 2026-06-20, is no later than 0-unstable-2026-06-25",
  ],
])('%s at %s, with %s: %s', async (version, ref, tags, expected) => {
  expect(await outcome(version, ref, tags)).toBe(expected);
});

test.each(
  [...'"\'$`\\ \n@#;/<[*~:\u202e']
    .map((mark) => `v1.3-1${mark}1`)
    .concat('v1.3..1', 'v1.3.lock', `v1.${'9'.repeat(99)}`),
)('the tag %j is neither proposed nor quoted', async (name) => {
  expect(await outcome('1.2-1', 'v1.2-1', [{ name }, { name: 'v1.2-1' }])).toBe(
    'upstream has a newer tag with characters that are not safe to write',
  );
});

test('pins', async () => {
  const tags = 'v3.0.9 v3.01 v3.1.0 v4.0';
  expect(await outcome('3.0.1', 'v3.0.1', tags, { name: 'ruby_3_0' })).toBe('3.0.9');
  expect(await outcome('3.0.9', 'v3.0.9', tags, { name: 'ruby_3_0' })).toBe('4.0 is outside the pin 3.0');
  expect(await outcome('3.0.1', 'v3.0.1', tags, { name: 'ruby_3_0', pin: '3.x' })).toBe('3.1.0');
});

test.each([
  ['ruby_3_0', '3.0.1', '3.0'],
  ['nodejs_20', '20.1.0', '20'],
  ['python311-full', '3.11.4', '3.11'],
  ['gtk3', '3.24', '3'],
  ['tool_0_2_100', '0.2.100', '0.2.100'],
  ['tool_18_x', '18.1', '18'],
  ['bzip2', '1.0.8', undefined],
  ['k3s', '3.1', undefined],
  ['_1password', '1.2', undefined],
])('%s at %s is pinned to %s', (name, version, pin) => {
  expect(pinInName(name, version)).toBe(pin);
});

test('dates', async () => {
  const current = { name: 'v1.2', date: '2026-01-01' };
  const young = [current, { name: 'v1.3', date: '2026-06-28' }];
  expect(await outcome('1.2', 'v1.2', young, { minimumAgeDays: 2 })).toBe('1.3');
  expect(await outcome('1.2', 'v1.2', young, { minimumAgeDays: 3 })).toBe('1.3 reaches the minimum age on 2026-07-01');
  expect(await outcome('1.2', 'v1.2', [current, { name: 'v5.0', date: '2019-01-01' }])).toMatch(/over a year before/);
  expect(await outcome('1.2', 'v1.2', [current, { name: 'v20251001', date: '2025-10-01' }])).toBe('current');
  expect(await outcome('1.2', 'v1.2', [current, { name: 'v2.0', date: '2025-10-01' }])).toBe('2.0');
  expect(await outcome('1.0-unstable-2026-01-01', commitOf(1), young)).toBe('1.2-unstable-2026-06-20');
  expect(await outcome('0-unstable-2026-01-01', commitOf(1), [], { minimumAgeDays: 30 })).toMatch(/minimum age/);
});

test('a release asset needs a release', async () => {
  const tags = [{ name: 'v1.4' }, { name: 'v1.3', hasNotes: true }];
  expect(await outcome('1.2', 'v1.2', tags, {}, { isAsset: true })).toBe('1.3');
});
