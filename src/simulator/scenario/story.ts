import type { BotAction, PullSummary } from '../github/index.ts';
import { type CaseResult, type Scene, withoutMarkers } from './result.ts';

const SHOWN_PATHS = 3;
const VERDICTS = { approve: 'approves', 'request-changes': 'requests changes to', comment: 'reviews' };
const RUNS = { events: 'handles the webhooks', sweep: 'sweeps', 'full-sweep': 'sweeps every open pull request' };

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

function paths(files: Record<string, unknown>): string {
  const names = Object.keys(files);
  const more = names.length > SHOWN_PATHS ? ` and ${names.length - SHOWN_PATHS} more` : '';
  return `${names.slice(0, SHOWN_PATHS).join(', ') || 'no files'}${more}`;
}

/** Shows a collapsed section as GitHub first does: by its summary alone. */
function folded(body: string): string {
  return body.replaceAll(/^<details><summary>(.*?)<\/summary>.*?^<\/details>/gms, '▸ $1 (folded)');
}

function tellAction({ pull, text, body = '' }: BotAction): string[] {
  return [`#${pull}: ${text}`, ...quoted(folded(withoutMarkers(body)))];
}

function tellRun(what: string, { actions, errors, counts }: Scene): string[] {
  const cost = counts ? ` (${counted(counts.reads, 'read')}, ${counted(counts.writes, 'write')})` : '';
  const lines = [...actions.flatMap(tellAction), ...errors.map((error) => `error: ${error}`)];
  return [`upkeep ${what}${cost}`, ...indented(lines.length > 0 ? lines : ['nothing to do'])];
}

function tellStep(scene: Scene): string[] {
  const { step } = scene;
  const pull = `#${scene.pull}`;
  switch (step.kind) {
    case 'open': {
      const { by, draft, title, base, files, renames } = step.with;
      const opening = [by, 'opens', draft && 'draft', pull, title && `"${title}"`, base && `against ${base}`];
      return [`${opening.filter(Boolean).join(' ')}, changing ${paths({ ...files, ...renames })}`];
    }
    case 'push': {
      const { by, force, files } = step.with;
      return [`${by} ${force ? 'force-pushes' : 'pushes'} to ${pull}, changing ${paths(files)}`];
    }
    case 'commit':
      return [`a commit lands on ${step.with.branch}, changing ${paths(step.with.files)}`];
    case 'checks':
      return Object.entries(step.with).map(([name, result]) => `check "${name}" on ${pull}: ${result}`);
    case 'checkRun':
      return [`check run "${step.with.name}" on ${pull}: ${step.with.result}`];
    case 'comment':
      return [`${step.with.by} comments on ${pull}`, ...quoted(step.with.body)];
    case 'edit':
      return [`${step.with.by} edits the latest comment on ${pull}`, ...quoted(step.with.body)];
    case 'review':
      return [`${step.with.by} ${VERDICTS[step.with.state]} ${pull}`, ...quoted(step.with.body)];
    case 'label':
      return [`${step.with.by} adds the label "${step.with.name}" to ${pull}`];
    case 'unlabel':
      return [`${step.with.by} removes the label "${step.with.name}" from ${pull}`];
    case 'unrequest':
      return [`${step.with.by} removes the review request for ${step.with.user} from ${pull}`];
    case 'wait':
      return [`time passes: ${step.with}`];
    case 'run':
      return tellRun(RUNS[step.with], scene);
  }
}

function tellDequeued({ number, state }: PullSummary): string {
  return `the merge queue ${state === 'merged' ? 'merges' : 'drops'} #${number}`;
}

export function tellCase({ name, passed, scenes, pulls, failures }: CaseResult): string[] {
  const story = scenes.flatMap((scene) => [...tellStep(scene), ...scene.dequeued.map(tellDequeued)]);
  const ending = pulls.map(({ number, state }) => `#${number} is ${state}`).join(', ') || 'no pull requests';
  const verdict = `${passed ? 'PASSED' : 'FAILED'}: ${ending}`;
  return [`Case: ${name}`, ...indented([...story, verdict, ...indented(failures)])];
}

export function tellTotals(results: CaseResult[]): string[] {
  const failed = results.filter((result) => !result.passed).map((result) => `failed: ${result.name}`);
  return [`${results.length - failed.length} of ${counted(results.length, 'case')} passed`, ...indented(failed)];
}
