import { expect, test } from 'vitest';
import { targetOf } from '../../src/jobs/events.ts';

test.each(['12', '#12', ' 12 ', 12])('a dispatch for %j looks at that pull request', (pull) => {
  expect(targetOf('workflow_dispatch', { inputs: { pull } })).toEqual({ kind: 'pull', number: 12 });
});

test.each([{}, { inputs: null }, { inputs: {} }, { inputs: { pull: '' } }])('the dispatch %j sweeps', (payload) => {
  expect(targetOf('workflow_dispatch', payload)).toEqual({ kind: 'sweep', all: false });
});

test.each(['twelve', '0', '12, 13', '1e3'])('a dispatch for %j is an error and no sweep', (pull) => {
  expect(() => targetOf('workflow_dispatch', { inputs: { pull } })).toThrow(pull);
});

test.each([
  ['issue_comment', { issue: { number: 1 } }],
  ['status', { sha: 'a', state: 'pending' }],
  ['workflow_run', { workflow_run: { head_sha: 'a', status: 'queued' } }],
  ['constructor', {}],
])('%s %j calls for nothing', (name, payload) => expect(targetOf(name, payload)).toBeUndefined());
