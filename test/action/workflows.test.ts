import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/action-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadJob } from '../../src/action/jobs.ts';
import { workflowErrors } from '../features/setup/support.ts';
import { ROOT, readProjectFile } from './support.ts';

const example = readProjectFile('examples/workflow.yml');
const own = readdirSync(join(ROOT, '.github/workflows')).map((name) => `.github/workflows/${name}`);

test.each(own)("GitHub's parser accepts %s", async (path) => {
  expect(await workflowErrors(readProjectFile(path))).toEqual([]);
});

test('the parser does reject a broken workflow', async () => {
  expect(await workflowErrors(example.replace('queue:', 'queues:'))).not.toEqual([]);
});

test("GitHub's parser accepts action.yml", () => {
  const file = { name: 'action.yml', content: readProjectFile('action.yml') };
  expect(parseAction(file, new NoOperationTraceWriter()).context.errors.getErrors()).toEqual([]);
});

test('the reference and action.yml list exactly the jobs', () => {
  const { inputs } = parse(readProjectFile('action.yml'));
  const [section] = /^## Jobs\n.*?^## /ms.exec(readProjectFile('docs/reference/action.md'));
  const jobs = [...section.matchAll(/^\| `(.+?)` \|/gm)].map(([, job]) => job);
  expect(() => loadJob('none')).toThrow(`one of ${jobs.join(', ')}, not`);
  for (const job of jobs) expect(inputs.job.description).toContain(job);
});
