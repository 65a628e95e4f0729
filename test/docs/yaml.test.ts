import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadJob } from '../../src/action/jobs.ts';
import { parseConfig } from '../../src/config/load.ts';
import { parseLabelerFile } from '../../src/features/triage/rules/labels/labeler-file.ts';
import { loadScenario } from '../../src/simulator/scenario/load.ts';
import { manifest } from '../action/run-action.ts';
import { folderWith, ROOT } from '../action/support.ts';
import { workflowErrors } from '../features/setup/support.ts';
import { nodesOf } from './pages.ts';

async function checkWorkflow(text: string) {
  expect(await workflowErrors(text)).toEqual([]);
  const steps = Object.values(parse(text).jobs).flatMap((job) => job.steps);
  for (const { id, with: inputs = {} } of steps.filter(({ uses }) => uses?.includes('/upkeep@'))) {
    expect(Object.keys(manifest.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)));
    await loadJob(inputs.job ?? 'auto');
    for (const [, output] of text.matchAll(new RegExp(`steps\\.${id}\\.outputs\\.([\\w-]+)`, 'g'))) {
      expect(manifest.outputs).toHaveProperty(output);
    }
  }
}

function checkJob(job: object) {
  return checkWorkflow(stringify({ on: 'push', jobs: { example: { 'runs-on': 'ubuntu-latest', ...job } } }));
}

function checkScenario(text: string) {
  expect(loadScenario(join(folderWith({ 'example.yml': text }), 'example.yml')).cases).not.toEqual([]);
}

function checkScenarioSteps(steps: object[]) {
  const cases = [{ name: 'example', steps: [{ open: { by: 'stranger' } }, ...steps] }];
  checkScenario(stringify({ extends: join(ROOT, 'examples/demo.yml'), cases }));
}

// An example of no known kind is taken for a configuration, and fails as one.
const examples = nodesOf('code').filter(({ node }) => /^ya?ml$/.test(node.lang ?? '') && node.meta !== 'invalid');

test.each(examples.map(({ place, node }) => [place, node.value]))('the YAML at %s loads', async (place, text) => {
  const data = parse(text);
  if (Array.isArray(data)) await (data.some(({ uses }) => uses) ? checkJob({ steps: data }) : checkScenarioSteps(data));
  else if (data.jobs) await checkWorkflow(text);
  else if (data.steps) await checkJob(data);
  else if (data.cases) checkScenario(text);
  else if (text.includes('changed-files:'))
    expect([...parseLabelerFile(text, place).labels.keys()]).toEqual(Object.keys(data));
  else expect(() => parseConfig(text, place)).not.toThrow();
});
