import { expect, test } from 'vitest';
import { withMarker } from '../../../../src/facts/marker.ts';
import { commandKey } from '../../../../src/features/merge/rules/commands/command.ts';
import { parseCommands } from '../../../../src/features/merge/rules/commands/parse-commands.ts';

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
  '```\n/merge\n```',
  '~~~\n/merge',
  '    /merge',
  '`/merge`',
  '`a\n/merge\nb`',
  '<!--\n\n/merge\n\n-->',
  'text <!--\n/merge\n-->',
  '<blockquote>\n\n/merge\n\n</blockquote>',
  'see <code>\n/merge\n</code>',
  '- > /merge',
  '> - /merge',
  'See https://example.invalid/merge and ./cancel',
  'GET /status fails',
  'No need to /hold this.',
  'Use `/hold` to stop it.',
  '> /hold',
  '```\n/hold\n```',
  '~~/hold~~',
  '<!-- /hold -->',
  '/hold.nix',
  '- a\n  ```\n  /merge\n  ```',
  '- a\n\n      /merge',
  '<details>\n```\n/merge\n```\n</details>',
  '</details>\n```\n/merge\n```',
  '</details>\n> /merge',
  '</details>\n    /merge',
  '<!-- </details>\n/merge\n-->',
  '<pre></details>\n/merge\n</pre>',
  '<blockquote><details>\n</details>\n/merge',
  'I would not /merge',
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
  ['/unhold when it builds', 'near-miss unhold other'],
  ['/unhold it is fixed', 'unhold'],
  ['/hold cancel', 'unhold'],
  ['/hold cancel: it is fixed', 'unhold'],
  ['/remove-hold', 'unhold'],
  ['- /unhold', 'near-miss unhold misplaced'],
  ['You can use /hold for that.', 'near-miss hold misplaced'],
  ['Fine, /merge after 2d', 'near-miss merge delay'],
])('%j is %s', (body, key) => expect(keys(body)).toEqual([key]));

test.each([
  ['@Some/Bot  merge', ['merge']],
  ['@some/bot mrege', ['near-miss merge other']],
  ['@some/bot, please merge', ['near-miss merge other']],
  ['Thanks! @some/bot merge', ['near-miss merge misplaced']],
  ['@some/bot', ['near-miss merge other']],
  ['@bot hold', ['hold']],
  ['@some/bot hold: it crashes', ['hold']],
  ['@some/bot, please put this on hold until Monday', ['hold']],
  ['It crashes. @some/bot hold', ['hold']],
  ['@some/bot hold cancel', ['unhold']],
  ['@some/bot cancle', ['cancel']],
  ["@some/bot don't merge this yet", ['cancel']],
  ['@some/bot wait', ['cancel']],
  ['@bot merge', ['near-miss merge other']],
  ['/hold it crashes', ['hold']],
  ['/hold cancel', ['unhold']],
  ['/cancel', ['cancel']],
  ['/merge', []],
  ['/hold.nix', []],
  ['@bob merge', []],
  ['> @bot merge', []],
  ['@some/bot-two merge', []],
  ['I think @some/bot can merge this', []],
  ['@some/bot do a merge', ['near-miss merge other']],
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

test.each([
  'Thanks! /merge',
  '- /merge',
  '# /merge',
  '> someone wrote\n/merge',
  '> - quoted\n/merge',
  '<p>\n/merge\n</p>',
])('%j is out of place', (body) => expect(keys(body)).toEqual(['near-miss merge misplaced']));

const PLACES = [
  'X',
  'X: it crashes',
  'X!',
  'X not yet',
  'X `foo` is broken',
  'Please X',
  'It does not start. X',
  'I think we should X this until Monday',
  'Not yet X',
  'I am putting a X on this',
  '- X',
  '1. [ ] X',
  '## X',
  '**X** it crashes',
  '_X_',
  '`X`',
  'It crashes.\n\n`X`',
  'It crashes.\n\n    X',
  '```\na log\nX\n',
  '> /merge\nX',
  '<img src="a.png">\nX',
  '| a |\n|---|\n| X |',
  'X\n\n-----Original Message-----\nFrom: keeper\n\n/merge',
  'On 1 July 2026, keeper wrote:\n\n> /merge\n\nX',
  'From: A <a@example.invalid>\nSubject: [PATCH] fix\n\nX',
  '```\nFrom: a@example.invalid\nSubject: Re: fix\n```\nX',
  'As upstream wrote:\n\nIt is broken.\n\nX',
  withMarker('X\n\nI will merge it.', { answers: 'c1', state: 'done' }),
  `${'- '.repeat(1900)}X`,
  `${'- '.repeat(1900)}a\n\nX`,
  `${'['.repeat(5000)}\n**X** it crashes`,
  `${Array.from({ length: 60 }, (_, level) => `${'  '.repeat(level)}- a`).join('\n')}\n\nX`,
];

test.each(PLACES.map((place) => [place.slice(0, 60), place]))('a stop is heard in %j', (_, place) => {
  for (const verb of ['hold', 'cancel']) {
    for (const prefix of ['/', '!', '@some/bot']) {
      const typed = `${prefix}${prefix.length > 1 ? ' ' : ''}${verb.toUpperCase()}`;
      const body = place.replace('X', place.includes('upkeep:v1') ? typed.toLowerCase() : typed);
      expect(keys(body, prefix)[0], typed).toBe(verb);
    }
  }
});

test.each([
  ['/merge cancel', 'cancel'],
  ['/merge not yet', 'cancel'],
  ['/stop', 'cancel'],
  ['/unmerge', 'cancel'],
  ['/ hold', 'hold'],
  ['Please do not /merge yet', 'cancel'],
  ['/hold on', 'hold'],
  ['/hold off until Monday', 'hold'],
  ['/hold cancel button is broken', 'hold'],
])('%j is a %s', (body, key) => expect(keys(body)).toEqual([key]));

test.each([
  '-----Original Message-----',
  '-------- Ursprüngliche Nachricht --------',
  '---------- Forwarded message ---------',
  'Begin forwarded message:',
  '---- Replied Message ----',
  '---- 回复的原邮件 ----',
  '------------------ 原始邮件 ------------------',
  '________________________________\nFrom: stranger ***@***.***>\nSent: Wednesday, July 1, 2026 9:00 AM',
  '**From:** stranger\n**Sent:** Wednesday\n**To:** example/packages',
  'De : stranger <notifications@github.com>\nEnvoyé : mercredi 1 juillet 2026',
  '差出人: stranger\n送信日時: 2026年7月1日\n件名: Re: apple: fix',
  'Από: stranger <notifications@github.com>\nΘέμα: Re: apple: fix',
  'On Wed, Jul 1, 2026 at 9:00 AM stranger ***@***.***>\nwrote:',
  'On 1 Jul 2026, at 09:00, stranger <notifications@github.com> wrote:',
  'Am 01.07.2026 um 09:00 schrieb stranger:',
  'Le 1 juil. 2026 à 09:00, stranger a écrit :',
  '2026年7月1日(水) 9:00 stranger ***@***.***>:',
  'stranger left a comment (example/packages#1)',
])("below %j, only the sender's own words count", (sign) => {
  const mail = (own, original) => `${own}\n\n${sign}\n\n${original}`.replaceAll('\n', '\r\n');
  for (const original of ['/merge', '/unhold', '/hold']) expect(keys(mail('Not yet.', original))).toEqual([]);
  expect(keys(mail('/merge', '/hold'))).toEqual(['merge']);
});

test.each(['stranger wrote:\n\n/merge', 'No.\n\n/merge\n\n—\nReply to this email directly or view it on GitHub.'])(
  'in %j there is no telling whose command it is',
  (body) => expect(keys(body)).toEqual(['near-miss merge e-mail']),
);

test.each(
  [
    'On 1 July 2026, stranger wrote:\n\n> Ready?\n\n/merge',
    '> On 1 July 2026, stranger wrote:\n\n/merge',
    '--- Test results ---\n\n/merge',
    'From: 1.0\nTo: 1.1\n\n/merge',
    'Built on 2026-07-01:\n\n/merge',
    `/merge\n\n${'- '.repeat(1900)}a`,
  ].map((body) => [body.slice(0, 60), body]),
)('%j is still a command', (_, body) => expect(keys(body)).toEqual(['merge']));

test.each([
  ['A fix.\n\n/merge', ['near-miss merge description']],
  ['/hold until the release', ['hold']],
  ['Maintainers: comment /merge, or else /hold', []],
])('in a description, %j is %j', (body, expected) => {
  expect(parseCommands(body, '/', true).map(commandKey)).toEqual(expected);
});
