import { expect, test } from 'vitest';
import { parseCommand } from '../../src/rules/command.ts';

const hash = 'a1'.repeat(20);

test.each([
  '/merge',
  '/MERGE  ',
  'Looks good.\r\n/merge\r\n',
  '> quoted\n\n/merge',
  'Thanks  \n/merge',
  '<!-- a -->\n\n/merge',
])('%j is a command', (body) => expect(parseCommand(body, '/')).toEqual({ kind: 'merge', commit: undefined }));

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
  'do not /merge',
  '/merged',
  '/merge-queue',
])('%j is nothing', (body) => expect(parseCommand(body, '/')).toBeUndefined());

test.each(['/merge please', '/merge!', '/merge `later`', `/merge ${hash.slice(0, 7)}`])('%j is a near miss', (body) =>
  expect(parseCommand(body, '/')).toEqual({ kind: 'near-miss' }),
);

test('a whole hash names the commit', () => {
  expect(parseCommand(`@Some/Bot  merge ${hash.toUpperCase()}`, '@some/bot')).toEqual({ kind: 'merge', commit: hash });
});
