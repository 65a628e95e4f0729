import { describe, expect, test } from 'vitest';
import { catalogue } from '../../src/simulator/descriptions/catalogue.ts';
import {
  checkRestReply,
  checkRestRequest,
  checkWebhook,
  restSkeleton,
  webhookSkeleton,
} from '../../src/simulator/descriptions/index.ts';

const LABELS = '/repos/{owner}/{repo}/issues/{issue_number}/labels';
const COMMENTS = '/repos/{owner}/{repo}/issues/{issue_number}/comments';

describe('a skeleton built from nothing is valid', () => {
  test.each(Object.entries(catalogue().operations))('%s', (route, { replies }) => {
    const [method, path] = route.split(' ');
    for (const status of Object.keys(replies).map(Number)) {
      checkRestReply(method, path, status, restSkeleton(method, path, status, undefined));
    }
  });

  test.each(Object.keys(catalogue().webhooks))('%s', (event) => {
    const [name, action] = event.split('.');
    checkWebhook(name, webhookSkeleton(name, { action }));
  });
});

test('arrays are filled element by element', () => {
  const labels = restSkeleton('POST', LABELS, 200, [{ name: 'a' }, { name: 'b' }]);
  expect(labels).toMatchObject([{ name: 'a', default: false }, { name: 'b' }]);
  checkRestReply('POST', LABELS, 200, labels);
});

test('a nullable object that is given is filled too', () => {
  const comment = restSkeleton('POST', COMMENTS, 201, { user: { login: 'author' } });
  expect(comment.user).toMatchObject({ login: 'author', site_admin: false });
  checkRestReply('POST', COMMENTS, 201, comment);
});

test('a wrong value survives filling and is then named', () => {
  const labels = restSkeleton('POST', LABELS, 200, [{ name: 7 }]);
  expect(() => checkRestReply('POST', LABELS, 200, labels)).toThrow('/0/name must be string');
  const payload = webhookSkeleton('pull_request_target', { action: 'opened', number: 'one' });
  expect(() => checkWebhook('pull_request_target', payload)).toThrow('/number must be integer');
});

test('requests are checked', () => {
  checkRestRequest('POST', LABELS, { labels: ['a'] });
  expect(() => checkRestRequest('POST', LABELS, { labels: [] })).toThrow('fewer than 1 items');
  expect(() => checkRestRequest('POST', COMMENTS, {})).toThrow("required property 'body'");
  expect(() => checkRestRequest('POST', COMMENTS, undefined)).toThrow('must be object');
});

test('any operation may fail, but succeeds only as described', () => {
  checkRestReply('POST', COMMENTS, 502, { message: 'Bad Gateway' });
  expect(() => checkRestReply('POST', COMMENTS, 200, {})).toThrow('never answers');
  expect(() => checkRestReply('GET', '/repos/{owner}/{repo}/collaborators/{username}', 204, {})).toThrow('no body');
});

test('what is not described is refused', () => {
  expect(() => checkRestReply('GET', '/nowhere', 200, {})).toThrow('No description of GET /nowhere');
  expect(() => checkWebhook('pull_request', { action: 'eaten' })).toThrow('pull_request.eaten');
});
