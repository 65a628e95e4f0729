import type { BotAction, Settled } from '../github/index.ts';
import { withoutMarkers } from './markers.ts';
import type { CaseResult, Scene } from './result.ts';
import { tellAct } from './tell-act.ts';

const RUNS = {
  events: 'handles the webhooks',
  sweep: 'does its scheduled run',
  'full-sweep': 'looks at every open pull request',
  update: 'looks for new releases',
  roster: 'tends the roster',
};

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function indented(lines: string[]): string[] {
  return lines.flatMap((line) => line.split(/\r?\n/)).map((line) => `  ${line}`.trimEnd());
}

function quoted(body: string = ''): string[] {
  const lines = body.trimEnd().split(/\r?\n/);
  return body === '' ? [] : indented(lines.map((line) => `| ${line}`));
}

/** Shows a collapsed section as GitHub first does: by its summary alone. */
function folded(body: string): string {
  return body.replaceAll(/^<details><summary>(.*?)<\/summary>.*?^<\/details>/gms, '▸ $1 (folded)');
}

function tellAction({ pull, text, body = '' }: BotAction): string[] {
  return [pull === 0 ? text : `#${pull}: ${text}`, ...quoted(folded(withoutMarkers(body)))];
}

function tellRun(what: string, { actions, errors, counts }: Scene): string[] {
  const cost = counts ? ` (${counted(counts.reads, 'read')}, ${counted(counts.writes, 'write')})` : '';
  const lines = [...actions.flatMap(tellAction), ...errors.map((error) => `error: ${error}`)];
  return [`upkeep ${what}${cost}`, ...indented(lines.length > 0 ? lines : ['nothing to do'])];
}

function tellStep(scene: Scene): string[] {
  const { step } = scene;
  switch (step.kind) {
    case 'wait':
      return [`time passes: ${step.with}`];
    case 'run':
      return tellRun(RUNS[step.with], scene);
    case 'fault':
      return [`in the next run, a request at /${step.with.at}/ fails: ${step.with.kind}`];
    case 'meanwhile': {
      const acts = step.with.steps.map((act) => tellAct(act, act.on ?? scene.item));
      return [
        `in the next run, ${step.with.after ? 'after' : 'before'} a request at /${step.with.at}/:`,
        ...indented(acts),
      ];
    }
    case 'expect':
      return [];
    default:
      return [
        tellAct(step, scene.item),
        ...quoted('body' in step.with && step.kind !== 'checks' ? step.with.body : ''),
      ];
  }
}

function tellSettled({ number, state, wasArmed }: Settled): string {
  const verb = state === 'merged' ? 'merges' : state === 'queued' ? 'takes' : 'drops';
  return `${wasArmed && state === 'merged' ? 'auto-merge' : 'the merge queue'} ${verb} #${number}`;
}

export function tellCase({ name, passed, scenes, pulls, failures }: CaseResult): string[] {
  const story = scenes.flatMap((scene) => [...tellStep(scene), ...scene.settled.map(tellSettled)]);
  const ending = pulls.map(({ number, state }) => `#${number} is ${state}`).join(', ') || 'no pull requests';
  const verdict = `${passed ? 'PASSED' : 'FAILED'}: ${ending}`;
  const hasRun = scenes.some(({ step }) => step.kind === 'run');
  const hints = passed || hasRun ? [] : ['The bot never ran: it acts only at a step such as "run: events".'];
  return [`Case: ${name}`, ...indented([...story, verdict, ...indented([...failures, ...hints])])];
}

export function tellTotals(results: CaseResult[]): string[] {
  const failed = results.filter((result) => !result.passed).map((result) => `failed: ${result.name}`);
  return [`${results.length - failed.length} of ${counted(results.length, 'case')} passed`, ...indented(failed)];
}
