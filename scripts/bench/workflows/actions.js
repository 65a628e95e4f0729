// What GitHub Actions makes of a workflow's text, with GitHub's own evaluator of expressions.
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';

const parsed = new Map();

export function evaluate(expression, context) {
  if (!parsed.has(expression)) {
    const { tokens } = new Lexer(expression).lex();
    parsed.set(expression, new Parser(tokens, ['github', 'vars', 'inputs', 'needs', 'matrix', 'steps'], []).parse());
  }
  const values = JSON.parse(JSON.stringify(context), data.reviver);
  return new Evaluator(parsed.get(expression), values).evaluate().coerceString();
}

export function interpolate(text, context) {
  return text.replace(/\$\{\{(.+?)\}\}/gs, (_, expression) => evaluate(expression, context));
}

export function holds(condition = true, context) {
  const bare = String(condition).replace(/^\$\{\{(.+)\}\}$/s, '$1');
  return evaluate(`!!(${bare.replace('cancelled()', 'false')})`, context) === 'true';
}

export function subscribes({ on }, { name, payload }) {
  if (!(name in on) || on[name]?.types?.includes(payload.action) === false) return false;
  return name !== 'workflow_run' || on[name].workflows.includes(payload.workflow.name);
}

export function contextOf({ name, payload }, vars = { UPKEEP_LIVE: 'true' }) {
  const github = { event_name: name, event: payload, head_ref: payload.pull_request?.head.ref ?? '' };
  return { github, vars, inputs: payload.inputs ?? {} };
}

/** Group names are not case-sensitive. */
export function groupOf({ concurrency }, context) {
  return concurrency && interpolate(concurrency.group, context).toLowerCase();
}

/**
 * The event that tells of a run which `cause` started for a fork's pull request, and which so names none. A run that
 * is held for approval is only ever requested, and is taken to have no title of its own.
 */
export function runEvent(workflow, cause, conclusion) {
  const { pull_request: pull, sender, repository } = cause.payload;
  const isHeld = conclusion === 'action_required';
  const title = workflow['run-name'] && !isHeld && interpolate(workflow['run-name'], contextOf(cause));
  const workflow_run = {
    name: title || workflow.name,
    display_title: title || pull.title,
    event: cause.name,
    status: conclusion ? 'completed' : 'queued',
    conclusion,
    actor: sender,
    head_sha: pull.head.sha,
    head_branch: pull.head.ref,
    pull_requests: [],
  };
  const action = conclusion && !isHeld ? 'completed' : 'requested';
  return {
    name: 'workflow_run',
    payload: { action, workflow: { name: workflow.name }, workflow_run, sender, repository },
  };
}
