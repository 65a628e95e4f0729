import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { holds } from '../../../../scripts/bench/workflows/actions.js';
import { folderWith, ROOT, run } from '../../../action/support.ts';
import { REPOSITORY } from '../proposals/support.ts';

export const READING_TOKEN = 'made-up-token-that-only-reads';

/** The same GitHub for a workflow's token that may only read, which so has another account than an App. */
export async function readOnly(github) {
  const refused: string[] = [];
  const server = createServer(async (request, response) => {
    const { method, url = '' } = request;
    const body = method === 'GET' ? undefined : await text(request);
    if (body !== undefined && (url !== '/graphql' || /^\s*mutation/.test(JSON.parse(body).query))) {
      refused.push(`${method} ${url}`);
      return void response.writeHead(403).end('{}');
    }
    const headers = { authorization: `token ${github.token}`, 'content-type': 'application/json' };
    const reply = await fetch(github.url + url, { method, headers, body });
    response.writeHead(reply.status, { 'content-type': 'application/json', date: reply.headers.get('date') });
    response.end((await reply.text()).replace(/"viewer":\{"login":"[^"]+"/, '"viewer":{"login":"github-actions[bot]"'));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, token: READING_TOKEN, refused };
}

/** Starts the built Action on a runner of its own: new folders, and no variable but those given. */
export async function runStep(github, { url, token }, inputs, temp = folderWith({})) {
  const files = folderWith({ output: '', summary: '', env: '' });
  const workspace = folderWith({});
  github.checkOut(workspace);
  const given = Object.entries({ ...inputs, token }).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]);
  const result = await run(process.execPath, [join(ROOT, 'dist/action.js')], {
    ...Object.fromEntries(given),
    TMPDIR: temp,
    GITHUB_API_URL: url,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: join(files, 'output'),
    GITHUB_STEP_SUMMARY: join(files, 'summary'),
    GITHUB_ENV: join(files, 'env'),
  });
  const [output, summary, env] = ['output', 'summary', 'env'].map((name) => readFileSync(join(files, name), 'utf8'));
  const outputs = Object.fromEntries([...output.matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm)].map(([, k, , v]) => [k, v]));
  return { ...result, outputs, summary, env, temp };
}

/** One run of the update workflow that `init` writes. `beforeUpload` stands for the time between two steps. */
export async function runWorkflow(github, workflow: string, packages = '', beforeUpload = async (_temp) => {}) {
  const { prepare, propose } = parse(workflow).jobs;
  function inputsOf(job, step: RegExp, temp: string) {
    const known = { 'runner.temp': temp, 'inputs.packages': packages, 'matrix.shard': 1, 'strategy.job-total': 1 };
    const written = Object.entries(job.steps.find(({ uses }) => step.test(uses)).with);
    return Object.fromEntries(
      written.map(([name, value]) => [name, `${value}`.replace(/\$\{\{ (.+?) \}\}/g, (_, key) => known[key] ?? '')]),
    );
  }
  const [one, other, artifacts] = [folderWith({}), folderWith({}), folderWith({})];
  const reading = await readOnly(github);
  const first = await runStep(github, reading, inputsOf(prepare, /upkeep@/, one), one);
  await beforeUpload(one);
  const [up, down] = [inputsOf(prepare, /upload-artifact/, one), inputsOf(propose, /download-artifact/, other)];
  if (existsSync(up.path)) cpSync(up.path, join(artifacts, up.name), { recursive: true });
  if (existsSync(join(artifacts, down.name))) cpSync(join(artifacts, down.name), down.path, { recursive: true });
  const second = await runStep(github, github, inputsOf(propose, /upkeep@/, other), other);

  const dispatched: object[] = [];
  const last = propose.steps.at(-1);
  if (holds(last.if, { steps: { upkeep: { outputs: second.outputs } } })) {
    const env = {
      REMAKE: second.outputs.remake,
      GITHUB_WORKFLOW_REF: `${REPOSITORY}/.github/workflows/upkeep-updates.yml@refs/heads/main`,
    };
    const client = { rest: { actions: { createWorkflowDispatch: (call) => dispatched.push(call) } } };
    const script = new Function('github', 'context', 'process', `return (async () => { ${last.with.script} })()`);
    await script(client, { repo: {}, ref: 'refs/heads/main' }, { env });
  }
  return { first, second, dispatched, refused: reading.refused };
}
