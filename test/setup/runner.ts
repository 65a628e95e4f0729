import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { runBot } from '../../src/jobs/run.ts';
import { startGitHub, type Webhook } from '../../src/simulator/github/index.ts';
import { FILES, REPOSITORY } from '../action/small-repository.ts';
import { MAIN } from './support.ts';

// Stands in for GitHub Actions: the bot gets only the events and permissions that the written workflow asks for.

const SCOPES = ['actions', 'administration', 'checks', 'contents', 'issues', 'members', 'pull-requests', 'statuses'];

export const PEOPLE = {
  repository: REPOSITORY,
  users: { keeper: 11, committer: 12, stranger: 13 },
  teams: { owners: { access: 'write', members: ['committer'] }, helpers: { access: 'triage', members: ['keeper'] } },
};

export function evaluate(expression: string, context: object) {
  const { tokens } = new Lexer(expression).lex();
  const parsed = new Parser(tokens, ['github', 'vars', 'inputs', 'needs'], []).parse();
  return new Evaluator(parsed, JSON.parse(JSON.stringify(context), data.reviver)).evaluate().coerceString();
}

export function interpolate(text: string, context: object) {
  return text.replace(/\$\{\{(.+?)\}\}/g, (_, expression) => evaluate(expression, context));
}

export function permissionsOf(job) {
  const minted = job.steps.find(({ id }) => id === 'app')?.with;
  const levels = SCOPES.map((scope) => [scope, minted ? minted[`permission-${scope}`] : job.permissions[scope]]);
  const permissions = Object.fromEntries(levels.map(([scope, level]) => [scope.replace('-', '_'), level ?? 'none']));
  return { token: minted ? 'app' : 'workflow', permissions };
}

function subscribes({ on }, { name, payload }) {
  if (!(name in on) || on[name]?.types?.includes(payload.action) === false) return false;
  return name !== 'workflow_run' || on[name].workflows.includes(payload.workflow_run.name);
}

export async function deploy(files: Record<string, string>, world = {}) {
  const workflow = parse(files[MAIN]);
  const relay = parse(files['.github/workflows/upkeep-review-relay.yml'] ?? 'on: {}');
  const job = workflow.jobs.upkeep;
  const branches = { main: { ...FILES, ...files }, 'release-1': 'main' };
  const github = await startGitHub({ ...PEOPLE, mergeQueue: false, branches, ...permissionsOf(job), ...world });
  onTestFinished(() => github.close());
  const vars = { UPKEEP_LIVE: 'true' };
  const connection = {
    apiUrl: github.url,
    token: github.token,
    repository: REPOSITORY,
    sleep: async (ms) => github.advance(ms),
  };

  /** Another workflow shows only as its finished run: Actions raises no check_suite for its own checks. */
  function asActionsTellsIt(event: Webhook) {
    const { name, payload } = event;
    const finished = (workflowName, head_sha) => ({
      name: 'workflow_run',
      payload: { action: 'completed', workflow_run: { name: workflowName, head_sha, status: 'completed' } },
    });
    if (name === 'check_suite') return finished('CI', payload.check_suite.head_sha);
    return subscribes(relay, event) ? finished(relay.name, payload.pull_request.head.sha) : event;
  }

  async function start(event: Webhook) {
    const context = { github: { event_name: event.name, event: event.payload }, vars, inputs: {} };
    if (!subscribes(workflow, event) || evaluate(job.if ?? 'true', context) !== 'true') return [];
    const dryRun = interpolate(job.steps.at(-1).with['dry-run'], context) === 'true';
    const report = await runBot({
      ...connection,
      dryRun,
      ownWorkflow: workflow.name,
      trigger: { kind: 'event', ...event },
    });
    const items = [...report.pulls, ...report.issues];
    expect([report.stopped ?? [], report.errors, ...items.map(({ errors }) => errors)].flat()).toEqual([]);
    return [event.name];
  }

  /** Until the bot's own deeds set off nothing more. Returns the events that started a run. */
  async function deliver(rounds = 4) {
    github.advance(60_000);
    const started: string[] = [];
    for (const event of github.takeEvents()) started.push(...(await start(asActionsTellsIt(event))));
    if (started.length === 0) return started;
    expect(rounds, 'the bot keeps waking itself').toBeGreaterThan(0);
    return [...started, ...(await deliver(rounds - 1))];
  }

  return { github, vars, connection, deliver, schedule: () => start({ name: 'schedule', payload: {} }) };
}
