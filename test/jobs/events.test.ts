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
  ['issue_comment', { issue: { number: 1, state: 'closed' } }],
  ['issues', { action: 'deleted', issue: { number: 1 } }],
  ['issues', { action: 'transferred', issue: { number: 1 } }],
  ['status', { sha: 'a', state: 'success', context: 'upkeep/rebuilds' }],
  ['merge_group', { action: 'checks_requested', merge_group: { head_ref: 'main', head_sha: 'a', base_sha: 'b' } }],
  ['status', { sha: 'a', state: 'pending' }],
  ['workflow_run', { workflow_run: { head_sha: 'a', status: 'queued' } }],
  ['constructor', {}],
])('%s %j calls for nothing', (name, payload) => expect(targetOf(name, payload)).toBeUndefined());

const group = { head_ref: 'refs/heads/gh-readonly-queue/main/pr-12-abc', head_sha: 'a', base_sha: 'b' };
const sender = { login: 'upkeep[bot]' };

test.each([
  ...['edited', 'dequeued', 'ready_for_review', 'closed'].map((action) => [
    'pull_request_target',
    { action, sender, pull_request: { number: 12 } },
    { kind: 'pull' },
  ]),
  [
    'pull_request_target',
    { action: 'labeled', sender, pull_request: { number: 12 } },
    { kind: 'pull', echoOf: sender.login },
  ],
  [
    'workflow_run',
    { workflow_run: { display_title: 'upkeep #12', head_sha: 'a', status: 'completed' } },
    { kind: 'pull' },
  ],
  ['pull_request_review', { action: 'dismissed', pull_request: { number: 12 } }, { kind: 'pull' }],
  ['issue_comment', { action: 'deleted', issue: { number: 12, state: 'closed', pull_request: {} } }, { kind: 'pull' }],
  ['issue_comment', { action: 'deleted', issue: { number: 12, state: 'open' } }, { kind: 'issue' }],
  ['issues', { action: 'labeled', issue: { number: 12, state: 'open' } }, { kind: 'issue' }],
  [
    'merge_group',
    { action: 'checks_requested', merge_group: group },
    { kind: 'pull', mergeGroup: { head: 'a', base: 'b' } },
  ],
  ['merge_group', { action: 'destroyed', merge_group: group }, { kind: 'pull' }],
])('%s %j is routed', (name, payload, target) => expect(targetOf(name, payload)).toEqual({ ...target, number: 12 }));
