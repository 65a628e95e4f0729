import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { contextOf, holds, interpolate, runEvent, subscribes } from '../../../scripts/bench/workflows/actions.js';
import { runBot } from '../../../src/jobs/run.ts';
import { startGitHub, type Webhook } from '../../../src/simulator/github/index.ts';
import { FILES, HELLO, REPOSITORY, recipe } from '../../action/small-repository.ts';
import { MAIN, RELAY } from './support.ts';

// Stands in for GitHub Actions: the bot gets only the events and permissions that the written workflow asks for.
// As in a public repository, pull_request_target is blocked unless a test allows it.

const SCOPES = ['actions', 'administration', 'checks', 'contents', 'issues', 'members', 'pull-requests', 'statuses'];

export const PEOPLE = {
  repository: REPOSITORY,
  users: { keeper: 11, committer: 12, stranger: 13 },
  teams: { owners: { access: 'write', members: ['committer'] }, helpers: { access: 'triage', members: ['keeper'] } },
};

export const UPDATE = { by: 'committer', title: 'hello: 1.0 -> 1.1', files: { [HELLO]: recipe('1.1') } };
export const MERGE = { by: 'keeper', body: '/merge' };
export const BUILT = { name: 'build', result: 'success' } as const;

export function permissionsOf(job) {
  const minted = job.steps.find(({ id }) => id === 'app')?.with;
  const levels = SCOPES.map((scope) => [scope, minted ? minted[`permission-${scope}`] : job.permissions[scope]]);
  const permissions = Object.fromEntries(levels.map(([scope, level]) => [scope.replace('-', '_'), level ?? 'none']));
  return { token: minted ? 'app' : 'workflow', permissions };
}

export async function deploy(files: Record<string, string>, world = {}, { allowsTarget = false } = {}) {
  const workflow = parse(files[MAIN]);
  const relay = parse(files[RELAY] ?? 'on: {}');
  const job = workflow.jobs.upkeep;
  const branches = { main: { ...FILES, ...files }, 'release-1': 'main' };
  const github = await startGitHub({ ...PEOPLE, mergeQueue: false, branches, ...permissionsOf(job), ...world });
  onTestFinished(() => github.close());
  const vars = { UPKEEP_LIVE: 'true' };
  /** What happens during a job's next long pauses, one at each. */
  const meanwhile: (() => void)[] = [];
  /** The pull requests whose runs wait for approval. */
  const held = new Set<number>();
  const connection = {
    apiUrl: github.url,
    token: github.token,
    repository: REPOSITORY,
    sleep: async (ms) => {
      github.advance(ms);
      if (ms >= 30_000) meanwhile.shift()?.();
    },
  };

  function asActionsTellsIt(event: Webhook) {
    const { name, payload } = event;
    // The simulator tells an App what its server would hear.
    if (name === 'check_suite' && payload.check_suite.app.slug === 'github-actions') {
      const workflow_run = { ...payload.check_suite, event: 'pull_request' };
      return [{ name: 'workflow_run', payload: { ...payload, workflow: { name: 'CI' }, workflow_run } }];
    }
    const cause = name === 'pull_request_target' ? { name: 'pull_request', payload } : event;
    const direct = cause === event || allowsTarget ? [event] : [];
    if (!subscribes(relay, cause)) return direct;
    if (held.has(payload.pull_request.number)) return [...direct, runEvent(relay, cause, 'action_required')];
    const conclusion = holds(relay.jobs.relay.if, contextOf(cause)) ? 'success' : 'skipped';
    return [...direct, runEvent(relay, cause), runEvent(relay, cause, conclusion)];
  }

  async function start(event: Webhook) {
    const context = contextOf(event, vars);
    if (!subscribes(workflow, event) || !holds(job.if, context)) return [];
    const inputs = job.steps.at(-1).with;
    const report = await runBot({
      ...connection,
      dryRun: interpolate(inputs['dry-run'], context) === 'true',
      watchMinutes: inputs['watch-minutes'],
      ownWorkflow: workflow.name,
      trigger: { kind: 'event', ...event },
    });
    const items = [...report.pulls, ...report.issues];
    expect([report.stopped ?? [], report.errors, ...items.map(({ errors }) => errors)].flat()).toEqual([]);
    return [event.name];
  }

  /** Until the bot's own deeds set off nothing more. Returns the events that started a job. */
  async function deliver(rounds = 4) {
    github.advance(60_000);
    const started: string[] = [];
    for (const event of github.takeEvents().flatMap(asActionsTellsIt)) started.push(...(await start(event)));
    if (started.length === 0) return started;
    expect(rounds, 'the bot keeps waking itself').toBeGreaterThan(0);
    return [...started, ...(await deliver(rounds - 1))];
  }

  const schedule = () => start({ name: 'schedule', payload: {} });
  return { github, vars, connection, meanwhile, held, asActionsTellsIt, deliver, schedule };
}
