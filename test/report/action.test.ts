import { join } from 'node:path';
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readProjectFile } from '../action/support.ts';
import { reportIn, runReportJob } from './support.ts';

test('the job writes the page from the checkout, GitHub and its inputs', async () => {
  const { code, folder, output } = await runReportJob();
  expect([code, output]).toEqual([0, expect.stringContaining(`\n${folder}\n`)]);
  expect(reportIn(join(folder, 'index.html'))).toMatchObject({
    packages: [{ name: 'hello', latest: '2.0', builds: [{ url: 'https://hydra.example/build/1' }] }],
    pulls: [{ number: 1, waitingOn: ['keeper'] }],
  });
});

test("the manual's workflow is valid, and uses the job's real inputs and output", async () => {
  const content = /```yaml\n(.*?)```/s.exec(readProjectFile('docs/report.md'))?.[1] ?? '';
  const { context, value } = parseWorkflow({ name: 'report.yml', content }, new NoOperationTraceWriter());
  await convertWorkflowTemplate(context, value);
  expect(context.errors.getErrors()).toEqual([]);
  const { inputs, outputs } = parse(readProjectFile('action.yml'));
  const step = parse(content).jobs.report.steps.find(({ id }) => id === 'upkeep');
  expect(Object.keys(inputs)).toEqual(expect.arrayContaining(Object.keys(step.with)));
  expect(outputs).toHaveProperty(/steps\.upkeep\.outputs\.(\w+)/.exec(content)[1]);
});
