import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readProjectFile } from '../action/support.ts';

test("GitHub's parser accepts the documented workflow, whose inputs all exist", async () => {
  const [, content] = /```yaml\n(.*?)```/s.exec(readProjectFile('docs/update-pull-requests.md'));
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
  await convertWorkflowTemplate(context, value);
  expect(context.errors.getErrors()).toEqual([]);
  const inputs = Object.keys(parse(readProjectFile('action.yml')).inputs);
  expect(inputs).toEqual(expect.arrayContaining(Object.keys(parse(content).jobs.update.steps.at(-1).with)));
});
