import type { Model } from '../github/model.ts';
import type { Step } from './load.ts';

const VERDICTS = { approve: 'approves', 'request-changes': 'asks for changes', comment: 'reviews' };
const RUNS = { events: 'upkeep handles the events', sweep: 'upkeep sweeps', 'full-sweep': 'upkeep sweeps everything' };

function quote(text: string): string {
  return JSON.stringify(text);
}

export function tellStep(step: Step): string {
  const { open, push, commit, comment, edit, review, label, unlabel, unrequest, retarget, run } = step;
  const checks = step.checks ?? step.checkRuns?.results;
  if (open) return `${open.by} opens ${open.draft ? 'the draft ' : ''}${quote(open.title)}`;
  if (push) return `${push.by} ${push.force ? 'force-pushes' : 'pushes'} ${Object.keys(push.files).join(', ')}`;
  if (commit) return `${commit.branch} gets a commit to ${Object.keys(commit.files).join(', ')}`;
  if (checks)
    return `CI reports ${Object.entries(checks)
      .map(([name, result]) => `${quote(name)}: ${result}`)
      .join(', ')}`;
  if (comment) return `${comment.by} comments ${quote(comment.body)}`;
  if (edit) return `${edit.by} edits the last comment to ${quote(edit.body)}`;
  if (review) return `${review.by} ${VERDICTS[review.state]}${review.body && ` with ${quote(review.body)}`}`;
  if (label) return `${label.by} adds the label ${quote(label.name)}`;
  if (unlabel) return `${unlabel.by} removes the label ${quote(unlabel.name)}`;
  if (unrequest) return `${unrequest.by} withdraws the request to ${unrequest.user}`;
  if (retarget) return `${retarget.by} changes the base to ${retarget.base}`;
  return run ? RUNS[run] : `${step.wait} pass`;
}

export function tellBotActions(actions: Model['botActions']): string[] {
  if (actions.length === 0) return ['  changes nothing'];
  return actions.flatMap(({ pull, text, body = '' }) => {
    const lines = body.replace(/<!--.*-->$|<\/?(details|summary)>/g, '').split('\n');
    return [`  #${pull}: ${text}`, ...lines.filter(Boolean).map((line) => `    | ${line}`)];
  });
}
