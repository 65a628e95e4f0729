import type { SimulatedGitHub } from '../github/index.ts';
import type { ActStep } from './step-schema.ts';

/** What a step acts on unless it says `on`; 0 before there is any. */
export interface Latest {
  pull: number;
  /** The latest pull request, or an issue that a step opened after it. */
  item: number;
}

const ON_NOTHING = [
  'open',
  'issue',
  'commit',
  'release',
  'signUp',
  'rename',
  'deleteAccount',
  'join',
  'leave',
  'invitation',
] as const;
const ON_ANY_ITEM = [
  'comment',
  'edit',
  'deleteComment',
  'label',
  'unlabel',
  'crossReference',
  'reword',
  'close',
  'reopen',
  'lock',
];

type Standalone = Extract<ActStep, { kind: (typeof ON_NOTHING)[number] }>;

function isStandalone(step: ActStep): step is Standalone {
  return ON_NOTHING.some((kind) => kind === step.kind);
}

/** What must have been opened before this step. */
export function subjectOf(step: ActStep): keyof Latest | undefined {
  if (isStandalone(step) || (step.kind === 'workflowRun' && step.with.branch !== undefined)) return undefined;
  return ON_ANY_ITEM.includes(step.kind) ? 'item' : 'pull';
}

/** Returns the number that it acted on, or 0. */
export function perform(github: SimulatedGitHub, latest: Latest, step: ActStep): number {
  // The schema pairs each kind with the arguments of its act, which the types cannot follow through a union.
  const details = step.with as never;
  if (step.kind === 'open' || step.kind === 'issue') {
    latest.item = github[step.kind](details);
    if (step.kind === 'open') latest.pull = latest.item;
    return latest.item;
  }
  if (isStandalone(step)) {
    github[step.kind](details);
    return 0;
  }
  const number = step.on ?? latest[subjectOf(step) ?? 'pull'];
  github[step.kind === 'close' ? 'closeItem' : step.kind](number, details);
  return number;
}
