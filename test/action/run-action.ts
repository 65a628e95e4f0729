import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { SimulatedGitHub } from '../../src/simulator/github/index.ts';
import { REPOSITORY } from './small-repository.ts';
import { folderWith, ROOT, readProjectFile, run } from './support.ts';

export const manifest = parse(readProjectFile('action.yml'));

/** Starts what action.yml names, with its defaults, in an empty workspace. */
export async function runAction(github: SimulatedGitHub, event, inputs = {}, env = {}) {
  const folder = folderWith({ event: JSON.stringify(event.payload), output: '', summary: '' });
  const defaults = Object.fromEntries(Object.entries(manifest.inputs).map(([name, input]) => [name, input.default]));
  const given = Object.entries({ ...defaults, token: github.token, ...inputs });
  const runner = {
    ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    GITHUB_API_URL: github.url,
    GITHUB_GRAPHQL_URL: `${github.url}/graphql`,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_WORKFLOW: 'upkeep',
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: join(folder, 'event'),
    GITHUB_OUTPUT: join(folder, 'output'),
    GITHUB_STEP_SUMMARY: join(folder, 'summary'),
  };
  const result = await run(process.execPath, [join(ROOT, manifest.runs.main)], { ...runner, ...env }, folder);
  const written = readFileSync(runner.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  return { ...result, outputs, summary: readFileSync(runner.GITHUB_STEP_SUMMARY, 'utf8') };
}
