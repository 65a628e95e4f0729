import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/action-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT, readProjectFile } from './support.ts';

const example = readProjectFile('examples/workflow.yml');
const own = readdirSync(join(ROOT, '.github/workflows')).map((name) => `.github/workflows/${name}`);

async function workflowErrors(content: string) {
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
  if (value) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}

test.each([...own, 'examples/workflow.yml', 'examples/review-relay.yml'])(
  "GitHub's parser accepts %s",
  async (path) => {
    expect(await workflowErrors(readProjectFile(path))).toEqual([]);
  },
);

test('the parser does reject a broken workflow', async () => {
  expect(await workflowErrors(example.replace('queue:', 'queues:'))).not.toEqual([]);
});

test("GitHub's parser accepts action.yml", () => {
  const file = { name: 'action.yml', content: readProjectFile('action.yml') };
  expect(parseAction(file, new NoOperationTraceWriter()).context.errors.getErrors()).toEqual([]);
});

test('the README shows the example workflow', () => {
  expect(readProjectFile('README.md')).toContain(`\`\`\`yaml\n${example}\`\`\``);
});

test('the example passes only inputs that exist, and is woken by the relay but not by itself', () => {
  const { name, on, jobs } = parse(example);
  const inputs = Object.keys(parse(readProjectFile('action.yml')).inputs);
  expect(inputs).toEqual(expect.arrayContaining(Object.keys(jobs.upkeep.steps[0].with)));
  expect(on.workflow_run.workflows).toContain(parse(readProjectFile('examples/review-relay.yml')).name);
  expect(on.workflow_run.workflows).not.toContain(name);
});
