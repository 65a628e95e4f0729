import { expect, test } from 'vitest';
import { withMarker } from '../../src/rules/marker.ts';
import { commandKey, parseCommands } from '../../src/rules/merge/command.ts';

const hash = 'a1'.repeat(20);

function keys(body, prefix = '/') {
  return parseCommands(body, prefix).map(commandKey);
}

test.each([
  '/merge',
  '/MERGE  ',
  'Looks good.\r\n/merge\r\n',
  '> quoted\n\n/merge',
  'Thanks  \n/merge',
  '<!-- a -->\n\n/merge',
  '- built\n- ran\n/merge',
  '1. built\n   - twice\n/merge',
  '/merge\n---\nA report.',
  '<details>\n\nlog\n\n</details>\n/merge',
  '<details><summary>log</summary>\r\ntext\r\n</details>\r\nThanks.\r\n/merge',
])('%j is a command', (body) => expect(keys(body)).toEqual(['merge']));

test.each([
  '> /merge',
  '> someone wrote\n/merge',
  '```\n/merge\n```',
  '~~~\n/merge',
  '    /merge',
  '`/merge`',
  '`a\n/merge\nb`',
  '<!--\n\n/merge\n\n-->',
  'text <!--\n/merge\n-->',
  '<blockquote>\n\n/merge\n\n</blockquote>',
  'see <code>\n/merge\n</code>',
  '- /merge',
  '# /merge',
  '- > quoted\n/merge',
  '> - quoted\n/merge',
  '- a\n  ```\n  /merge\n  ```',
  '- a\n\n      /merge',
  '<details>\n```\n/merge\n```\n</details>',
  '</details>\n```\n/merge\n```',
  '</details>\n> /merge',
  '</details>\n    /merge',
  '<!-- </details>\n/merge\n-->',
  '<pre></details>\n/merge\n</pre>',
  '<blockquote><details>\n</details>\n/merge',
  'do not /merge',
  '/merged',
  '/merge-queue',
  '\t/merge',
  '~~no\n/merge\nno~~',
  '*<del>*\n/merge\n</del>',
  '- <blockquote>\n\n/merge',
  '<div><!--\n\n/merge\n\n-->',
  '<pre><!-- </pre> -->\n\n/merge',
  '[\n/merge\n](https://example.invalid)',
  '/holding',
  '/usr/bin/status',
  withMarker('/merge', { answers: 'c1', state: 'done' }),
])('%j is nothing', (body) => expect(keys(body)).toEqual([]));

test.each([
  [`/merge ${hash.toUpperCase()}`, `merge ${hash}`],
  ['/merge after 2d', 'merge after 2880m'],
  ['/Merge  After 3 hours ', 'merge after 180m'],
  [`/merge ${hash} after 1w`, `merge ${hash} after 10080m`],
  ['/CANCEL\r\n', 'cancel'],
  ['/hold', 'hold'],
  ['/unhold', 'unhold'],
  ['/status', 'status'],
  ['/help', 'help'],
  ['/merge please', 'near-miss merge other'],
  ['**/merge**', 'near-miss merge other'],
  ['_a\n/merge\nb_', 'near-miss merge other'],
  ['/merge!', 'near-miss merge other'],
  ['/merge `later`', 'near-miss merge other'],
  [`/merge ${hash}0`, 'near-miss merge other'],
  [`/merge ${hash.slice(0, 7)}`, 'near-miss merge short-hash'],
  ['/merge after lunch', 'near-miss merge delay'],
  ['/merge after 31d', 'near-miss merge delay'],
  ['/merge after -1d', 'near-miss merge delay'],
  ['/merge after 2 months', 'near-miss merge delay'],
  ['/merge in 2d', 'near-miss merge delay'],
  ['/hold on', 'near-miss hold other'],
])('%j is %s', (body, key) => expect(keys(body)).toEqual([key]));

test.each([
  ['@Some/Bot  merge', ['merge']],
  ['@some/bot mrege', ['near-miss merge other']],
  ['@some/bot, please merge', ['near-miss merge other']],
  ['Thanks! @some/bot merge', ['near-miss merge other']],
  ['@some/bot', ['near-miss merge other']],
  ['@bot hold', ['near-miss hold other']],
  ['@bob merge', []],
  ['> @bot merge', []],
  ['@some/bot-two merge', []],
  ['I think @some/bot can merge this', []],
  ['@some/bot thanks', []],
  ['Type `@some/bot merge`', []],
])('after a mention, %j is %j', (body, expected) => expect(keys(body, '@some/bot')).toEqual(expected));

test.each(['@nixpkgs-merge-bot merge', 'Thanks!\r\n@NixOS/nixpkgs-mergebot merge\r\n'])(
  'a long name that is slightly off, as in %j, is a near miss',
  (body) => expect(keys(body, '@NixOS/nixpkgs-merge-bot')).toEqual(['near-miss merge other']),
);

test.each([
  ['/merge\n/hold', 'hold'],
  ['/merge\n/cancel', 'cancel'],
  ['/unhold\n/merge', 'merge'],
  ['/merge\n/merge', 'merge'],
  ['/merge\n/merge after 2d', 'near-miss merge several'],
])('of %j, %s is answered', (body, key) => expect(keys(body)[0]).toBe(key));

test.each(['>', '[', '- ', '1. ', '*a_', '`a'])('a flood of %j is not parsed, and grants nothing', (unit) => {
  expect(keys(`${unit.repeat(20_000)}\n\n/merge`)).toEqual(['near-miss merge too-long']);
});
