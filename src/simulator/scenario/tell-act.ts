import type { ActStep } from './step-schema.ts';

const SHOWN_PATHS = 3;
const VERDICTS = { approve: 'approves', 'request-changes': 'requests changes to', comment: 'reviews' };
const VERBS = {
  close: 'closes',
  reopen: 'reopens',
  lock: 'locks',
  merge: 'merges',
  reword: 'rewords',
  stack: 'stacks',
};

interface Changes {
  files: object;
  renames?: object;
  commits?: Changes[];
}

function paths(step: Changes): string {
  const all = [step, ...(step.commits ?? [])].flatMap(({ files, renames }) => Object.keys({ ...files, ...renames }));
  const names = [...new Set(all)];
  const more = names.length > SHOWN_PATHS ? ` and ${names.length - SHOWN_PATHS} more` : '';
  return `${names.slice(0, SHOWN_PATHS).join(', ') || 'no files'}${more}`;
}

/** What a person or CI did, without the text that they wrote. */
export function tellAct({ kind, with: step }: ActStep, number: number): string {
  const item = `#${number}`;
  switch (kind) {
    case 'open': {
      const { by, draft, title, base } = step;
      const opening = [by, 'opens', draft && 'draft', item, title && `"${title}"`, base && `against ${base}`];
      return `${opening.filter(Boolean).join(' ')}, changing ${paths(step)}`;
    }
    case 'push':
      if (step.to !== undefined) return `${step.by} resets ${item} to ${step.to}`;
      return `${step.by} ${step.force ? 'force-pushes' : 'pushes'} to ${item}, changing ${paths(step)}`;
    case 'commit':
      return `a commit lands on ${step.branch}${step.repository ? ` of ${step.repository}` : ''}, changing ${paths(step)}`;
    case 'deleteHead':
      return `${step.by} deletes the ${step.fork ? 'fork' : 'branch'} of ${item}`;
    case 'release':
      return `${step.repository} releases ${step.tag}`;
    case 'checks':
      return Object.entries(step)
        .map(([name, result]) => `check "${name}" on ${item}: ${result}`)
        .join('\n');
    case 'status':
      return `check "${step.name}" on ${item}: ${step.result}`;
    case 'checkRun':
      return `check run "${step.name}" on ${item}: ${step.result}`;
    case 'workflowRun':
      return `${step.workflow} runs on ${step.branch ?? item}, leaving ${Object.keys(step.artifacts ?? {}).join(', ') || 'nothing'}`;
    case 'issue':
      return `${step.by} opens the issue ${item}${step.title ? ` "${step.title}"` : ''}`;
    case 'comment':
      return `${step.by} comments on ${item}`;
    case 'edit':
      return `${step.by} edits the latest ${step.review ? 'review' : 'comment'}${step.of ? ` by ${step.of}` : ''} on ${item}`;
    case 'deleteComment':
      return `${step.by} deletes the latest comment${step.of ? ` by ${step.of}` : ''} on ${item}`;
    case 'review':
      return `${step.by} ${VERDICTS[step.state]} ${item}`;
    case 'thread':
      return `${step.by} ${step.resolved ? 'resolves the conversations' : 'starts a conversation'} on ${item}`;
    case 'dismiss':
      return `${step.by} dismisses the latest review${step.of ? ` by ${step.of}` : ''} on ${item}`;
    case 'label':
      return `${step.by} adds the label "${step.name}" to ${item}`;
    case 'unlabel':
      return `${step.by} removes the label "${step.name}" from ${item}`;
    case 'request':
      return `${step.by} asks ${step.user} to review ${item}`;
    case 'unrequest':
      return `${step.by} removes the review request for ${step.user} from ${item}`;
    case 'crossReference':
      return `${step.by} mentions ${item} elsewhere`;
    case 'retarget':
      return `${step.by} changes the base of ${item} to ${step.base}`;
    case 'ready':
      return `${step.by} marks ${item} as ready`;
    case 'draft':
      return `${step.by} makes ${item} a draft`;
    case 'dequeue':
      return step.by ? `${step.by} takes ${item} out of the merge queue` : `the merge queue drops ${item}`;
    case 'autoMerge':
      return `${step.by} ${step.enabled === false ? 'disables' : 'enables'} auto-merge on ${item}`;
    case 'signUp':
      return `someone new takes the login ${step.user}`;
    case 'rename':
      return `${step.user} becomes ${step.to}`;
    case 'deleteAccount':
      return `${step.user} deletes their account`;
    case 'join':
    case 'leave':
      return `${step.user} ${kind}s the team ${step.team}`;
    case 'invitation':
      return `${step.user} ${step.accepts ? 'accepts' : 'declines'} the invitation`;
    default:
      return `${step.by} ${VERBS[kind]} ${item}`;
  }
}
