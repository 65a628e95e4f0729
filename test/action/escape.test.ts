import { expect, test } from 'vitest';
import { forLog } from '../../src/action/escape.ts';
import { summariseRun } from '../../src/action/summary.ts';

function reportOf(pulls) {
  return { dryRun: false, pulls, issues: [], errors: [], quotas: {}, requests: { reads: 0, writes: 0 } };
}

test.each(['::warning::x', '  ::warning::x', ':::warning::x', 'a\n::warning::x', 'a\r::warning::x', 'a ##[warning]x'])(
  'the runner finds no command in %j',
  (text) => {
    expect(forLog(text)).not.toMatch(/^\s*::|##\[|[\r\n]/);
  },
);

test('no field of a report can leave its HTML block', () => {
  const text = '</table><b>\n\n# heading';
  const decisions = [{ topic: 'label', subject: text, holds: true, reason: text }];
  const pull = { number: 1, changes: [text], errors: [text], notices: [text], decisions };
  expect(summariseRun({ ...reportOf([pull]), stopped: text })).not.toMatch(/<b>|^# heading/m);
});

test('a summary of a large sweep stays within what the runner accepts', () => {
  const pull = { changes: ['é'.repeat(200)], errors: [], notices: [], decisions: [] };
  const summary = summariseRun(reportOf(Array.from({ length: 5000 }, (_, number) => ({ ...pull, number }))));
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
  expect(summary).toContain('does not fit');
});
