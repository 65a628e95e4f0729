import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../src/app/manifest.json' with { type: 'json' };
import { ROUTED_EVENTS } from '../../src/jobs/events.ts';

const page = readFileSync('docs/reference/app.md', 'utf8');
const FOR_WORKFLOWS = ['pull_request_target', 'schedule', 'workflow_dispatch'];

test('the manifest asks for exactly the events that the pipeline routes', () => {
  expect(manifest.default_events).toEqual(ROUTED_EVENTS.filter((name) => !FOR_WORKFLOWS.includes(name)).sort());
});

test('it asks for no permission without a documented use', () => {
  const rows = [...page.matchAll(/^\| `(\w+): (read|write)` \| \w/gm)].map(([, name, level]) => [name, level]);
  expect(Object.fromEntries(rows)).toEqual(manifest.default_permissions);
  expect(manifest.public).toBe(false);
});

test('the registration link says what the manifest does', () => {
  const link = new URL(/https:\/\/github\.com\/organizations\/\S+/.exec(page)?.[0] ?? '').searchParams;
  expect(link.getAll('events[]')).toEqual(manifest.default_events);
  const levels = [...link].filter(([, value]) => ['read', 'write'].includes(value));
  expect(Object.fromEntries(levels)).toEqual(manifest.default_permissions);
});
