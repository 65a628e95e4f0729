import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GUARDS } from './guards.ts';
import { playHistory } from './history.ts';

// A quick share. `node scripts/verify/model.js` plays 10,000, and tells the story of any that fails.
const HISTORIES = 150;
const TEAM_HISTORIES = 48;

test('random histories land only what had consent, reply once, and carry out valid commands', async () => {
  const reached = new Set<string>();
  for (let seed = 1; seed <= HISTORIES; seed++) {
    const { violations, story, tally } = await playHistory(seed);
    expect(violations, `seed ${seed}:\n${story.join('\n')}`).toEqual([]);
    for (const what of Object.keys(tally)) reached.add(what);
  }
  const wanted = ['merged', 'queued', 'armed', 'commands owed', 'duplicates removed', '502', 'rate limit', 'crash'];
  wanted.push('landed by merge', 'landed by squash', 'landed by rebase', 'merges of the base', 'several merge bases');
  wanted.push('commits that cancel out', 'nested changes', 're-runs', 'stops with reasons', 'titles that hold');
  expect([...reached]).toEqual(expect.arrayContaining(wanted));
});

test('so do histories with every wider right switched on', async () => {
  const reached = new Set<string>();
  for (let seed = 1; seed <= TEAM_HISTORIES; seed++) {
    const { violations, story, tally } = await playHistory(seed, true);
    expect(violations, `seed ${seed}:\n${story.join('\n')}`).toEqual([]);
    for (const what of Object.keys(tally)) reached.add(what);
  }
  const wanted = ['merged jointly', 'merged with companions', 'merged with a peer', 'merged after housekeeping'];
  expect([...reached]).toEqual(expect.arrayContaining([...wanted, 'housekeeping with a stowaway']));
});

test('each guard that the long run breaks is still in the source, once', () => {
  const sourceOf = (file: string) => readFileSync(new URL(`../../../../src/${file}`, import.meta.url), 'utf8');
  expect(GUARDS.filter(({ file, from }) => sourceOf(file).split(from).length !== 2)).toEqual([]);
});
