import { mergeCommand } from '../command.ts';
import type { Facts, MergeEvidence } from '../facts.ts';
import type { Marker } from '../marker.ts';
import type { Ruling } from '../merge.ts';
import type { OpenCommand } from '../open-commands.ts';
import { code, codeList } from './markdown.ts';
import { describeChecks, describeRow } from './rows.ts';

export interface Reply {
  state: Marker['state'];
  text: string;
}

type Checklist = Extract<Ruling, { rows: unknown }>;

/** What is in the way comes first, and what is fine is folded away. */
function checklist({ rows, checks }: Checklist, facts: Facts): string {
  const lines = rows.map((row) => ({ mark: row.holds ? '✅' : '❌', text: describeRow(row, facts) }));
  lines.push({ mark: checks.passed ? '✅' : checks.failed.length > 0 ? '❌' : '⏳', text: describeChecks(checks) });
  function section(met: boolean): string {
    const chosen = lines.filter(({ mark }) => (mark === '✅') === met);
    return chosen.map(({ mark, text }) => `- ${mark} ${text}`).join('\n');
  }
  return `${section(false)}\n\n<details><summary>Already met</summary>\n\n${section(true)}\n\n</details>`;
}

function afterRefusal({ rows }: Checklist, { mergerLogins }: MergeEvidence, again: string): string {
  const failing = rows.filter(({ holds }) => !holds).map(({ kind }) => kind);
  if (failing.includes('files')) return 'Please ask a committer to review and merge it.';
  if (!failing.includes('caller')) return `Once that is settled, ${again}.`;
  if (mergerLogins.length === 0) return 'No maintainer can merge all of this, so please ask a committer.';
  return `Who can merge it: ${codeList(mergerLogins)}, or any committer.`;
}

export function wordReply(ruling: Ruling, facts: Facts, evidence: MergeEvidence, { caller }: OpenCommand): Reply {
  const command = code(mergeCommand(facts.config.command));
  const again = `comment ${command} again`;
  const head = code(facts.pull.head.commit.slice(0, 7));
  function say(state: Reply['state'], ...paragraphs: string[]): Reply {
    return { state, text: `@${caller.login} ${paragraphs.join('\n\n')}` };
  }
  switch (ruling.kind) {
    case 'merged':
      return say('merged', `${head} is merged into ${code(facts.pull.base.branch)}. Thank you!`);
    case 'queued':
      return say('queued', `${head} is in the merge queue. Thank you!`);
    case 'land':
      return say('waiting', `${head} is ready, but GitHub did not confirm the merge. I will try again.`);
    case 'waiting': {
      const hours = facts.config.merge.checks.timeoutHours;
      const promise = `I will merge ${head} when its checks pass. A push ends this request, as do ${hours} hours of waiting.`;
      return say('waiting', promise, checklist(ruling, facts));
    }
    case 'refused':
      return say('refused', 'I cannot merge this.', checklist(ruling, facts), afterRefusal(ruling, evidence, again));
    case 'ejected':
      return say('refused', `this left the merge queue unmerged; the timeline says why. To retry, ${again}.`);
    case 'closed':
      return say('refused', 'this was closed before I could merge it.');
    case 'hint':
      return say('refused', `to merge, put ${command} on a line of its own, with nothing after it.`);
    case 'blocked':
      return say('waiting', 'I cannot tell who may merge until an administrator mends this:', code(ruling.cause));
    case 'rejected':
      return say('refused', 'I could not merge this:', code(ruling.cause), `Once that is settled, ${again}.`);
  }
}
