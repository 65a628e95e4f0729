import type { Account, Facts } from '../../../facts/facts.ts';
import { code, codeList } from '../../../facts/markdown.ts';
import type { Marker } from '../../../facts/marker.ts';
import type { Checklist, Row } from '../rules/checklist.ts';
import { spell, type Verb } from '../rules/commands/command.ts';
import { couldAgreeJointly } from '../rules/joint-consent.ts';
import type { Ruling } from '../rules/ruling.ts';
import { wordHelp, wordHint } from './help.ts';
import { describeRow, logins, moment, shortHead } from './rows.ts';

export interface Reply {
  state: Marker['state'];
  text: string;
}

export interface Occasion {
  facts: Facts;
  /** What the reply starts with: the caller's mention. */
  greeting: string;
  isApproval: boolean;
  /** Today's logins of those who could merge. */
  mergers: string[];
  isFromCommitter?: boolean;
}

const MARKS: Record<Row['state'], string> = { met: '✅', waits: '⏳', fails: '❌' };

/** What is in the way comes first, and what is fine is folded away. */
function checklist(rows: Row[], facts: Facts): string {
  function section(state: Row['state']): string[] {
    return rows.filter((row) => row.state === state).map((row) => `- ${MARKS[state]} ${describeRow(row, facts)}`);
  }
  const met = `<details><summary>Already met</summary>\n\n${section('met').join('\n')}\n\n</details>`;
  return [[...section('fails'), ...section('waits')].join('\n'), met].filter(Boolean).join('\n\n');
}

function typed({ config }: Facts, verb: Verb): string {
  return code(spell(config.command, verb));
}

function fails(rows: Row[], ...kinds: Row['kind'][]): boolean {
  return rows.some(({ kind, state }) => state === 'fails' && kinds.includes(kind));
}

export function namesMergers(ruling: Ruling): boolean {
  return ruling.kind === 'status' || (ruling.kind === 'refused' && fails(ruling.rows, 'caller'));
}

function whoCanMerge(rows: Row[], { facts, mergers, isFromCommitter }: Occasion): string {
  if (isFromCommitter && fails(rows, 'files', 'base', 'rebuilds', 'caller')) {
    return "I merge for maintainers only. As a committer, you can use GitHub's own merge button.";
  }
  if (fails(rows, 'files', 'base', 'rebuilds')) return 'Please ask a committer to review and merge it.';
  if (mergers.length === 0 && couldAgreeJointly(facts)) {
    return 'Who can merge it: the maintainers of its packages together, or any committer.';
  }
  if (mergers.length === 0) return 'No maintainer can merge all of this, so please ask a committer.';
  return `Who can merge it: ${codeList(mergers)}, or any committer.`;
}

function afterRefusal(rows: Row[], occasion: Occasion): string {
  if (fails(rows, 'files', 'base', 'rebuilds', 'caller', 'joint')) return whoCanMerge(rows, occasion);
  if (rows.some((row) => row.kind === 'consent' && row.fault === 'unproven')) return '';
  return `Once that is settled, comment ${typed(occasion.facts, 'merge')}${occasion.isApproval ? '' : ' again'}.`;
}

function promise({ rows, deadline }: Checklist, { facts, isApproval }: Occasion): string[] {
  const onlyChecks = rows.every(({ kind, state }) => state === 'met' || kind === 'checks');
  const checksPass = fails(rows, 'checks') ? 'if a re-run passes the checks that failed' : 'when its checks pass';
  const when = onlyChecks ? checksPass : 'once the points below are settled';
  const why = isApproval ? 'you approved this update, so ' : '';
  const ends = `A push or ${typed(facts, 'cancel')} ends this request, and it expires at ${moment(deadline)}.`;
  return [`${why}I will merge ${shortHead(facts)} ${when}. ${ends}`, checklist(rows, facts)];
}

function status({ rows, waiting }: Ruling & { kind: 'status' }, occasion: Occasion): string[] {
  const { facts } = occasion;
  const asked = waiting.length > 0 ? `${logins(waiting)} asked me to merge it.` : 'No merge command is waiting.';
  const place = facts.pull.queue === 'entered' ? 'It is in the merge queue.' : asked;
  const opening = `this is where ${shortHead(facts)} stands as of ${moment(facts.now)}. ${place}`;
  return [opening, checklist(rows, facts), waiting.length > 0 ? '' : whoCanMerge(rows, occasion)];
}

function unhold({ lifted, remaining }: Ruling & { kind: 'unhold' }): [Reply['state'], string] {
  const others = `It is still on hold for ${logins(remaining)}; only they or a committer can lift that.`;
  if (lifted) return ['done', remaining.length > 0 ? `I lifted a hold. ${others}` : 'the hold is lifted.'];
  return remaining.length > 0 ? ['refused', `I lifted nothing. ${others}`] : ['done', 'this is not on hold.'];
}

/** Nobody is told of themselves by name. */
function who(accounts: Account[], { greeting }: Occasion): string {
  return accounts.every(({ login }) => greeting === `@${login}`) ? 'you' : logins(accounts);
}

/** GitHub does not list its reasons; these are the ones that people report. */
const EJECTIONS: ReadonlyMap<string, string> = new Map([
  ['manual', 'someone took it out'],
  ['failed_checks', 'a check failed there'],
  ['merge_conflict', 'it conflicts with what lands before it'],
  ['checks_timed_out', 'its checks did not report in time'],
]);

function ejected(reason: string | undefined, { botLogin }: Facts, again: string): string[] {
  const cause = EJECTIONS.get(reason?.toLowerCase() ?? '');
  const why = reason ? `${cause ? `, as ${cause}` : ''} (${code(reason)})` : '; the timeline says why';
  const startsNoChecks = reason?.toLowerCase() === 'checks_timed_out' && botLogin === 'github-actions[bot]';
  const remedy = "What `GITHUB_TOKEN` queues starts no checks; an administrator can give upkeep an App's token.";
  return [`this left the merge queue unmerged${why}. To retry, ${again}.`, startsNoChecks ? remedy : ''];
}

function paragraphsOf(ruling: Ruling, occasion: Occasion): [Reply['state'], ...string[]] {
  const { facts } = occasion;
  const head = shortHead(facts);
  const again = `comment ${typed(facts, 'merge')} again`;
  switch (ruling.kind) {
    case 'merged':
      return ['merged', `${head} is merged into ${code(facts.pull.base.branch)}. Thank you!`];
    case 'queued':
      return ['queued', `${head} is ready, and goes in the merge queue. Thank you!`];
    case 'land':
      return ['waiting', `${head} is ready, but GitHub did not confirm the merge. I will try again.`];
    case 'waiting':
      return ['waiting', ...promise(ruling, occasion)];
    case 'refused': {
      // Only in the queue does a mere wait end a command.
      const isOnlyWaiting = ruling.rows.every(({ state }) => state !== 'fails');
      const verdict = isOnlyWaiting ? 'this cannot stay in the merge queue.' : 'I cannot merge this.';
      return ['refused', verdict, checklist(ruling.rows, facts), afterRefusal(ruling.rows, occasion)];
    }
    case 'ejected':
      return ['refused', ...ejected(ruling.reason, facts, again)];
    case 'closed':
      return ['refused', 'this was closed before I could merge it.'];
    case 'replaced':
      return ['done', 'a later merge command takes the place of this request.'];
    case 'withdrawn':
      return [
        'done',
        'the command or approval that this answered was deleted, edited or withdrawn, so it no longer counts.',
      ];
    case 'switched-off':
      return ['refused', 'merging by command has been switched off here, so please ask a committer.'];
    case 'cancelled':
      return ['done', `${who([ruling.by], occasion)} cancelled this request. To renew it, ${again}.`];
    case 'blocked': {
      const opening = ruling.remedy
        ? 'I will not merge this while GitHub withholds something that I have to check:'
        : 'I cannot tell who may merge until an administrator fixes this:';
      return ['waiting', opening, code(ruling.cause), ruling.remedy ?? ''];
    }
    case 'rejected':
      return [
        'refused',
        'I could not merge this:',
        code(ruling.cause),
        ruling.remedy ?? '',
        `Once that is settled, ${again}.`,
      ];
    case 'holding':
      return [
        'holding',
        `this is on hold: I will not merge it until you or a committer comment ${typed(facts, 'unhold')}.`,
      ];
    case 'lifted':
      return ['done', `${who([ruling.by], occasion)} lifted this hold.`];
    case 'unhold':
      return unhold(ruling);
    case 'cancel': {
      // "cancel hold" stops a merge like any other cancel, though its writer may have meant the opposite.
      const hold = ruling.isHolder ? ` Your hold stays until you comment ${typed(facts, 'unhold')}.` : '';
      if (ruling.ended.length === 0) return ['done', `no earlier merge command is waiting any more.${hold}`];
      return ['done', `I cancelled the merge that ${who(ruling.ended, occasion)} asked for.${hold}`];
    }
    case 'not-allowed': {
      const deed = ruling.verb === 'cancel' ? "cancel someone else's command" : 'hold it';
      return [
        'refused',
        `only its author, a committer or a maintainer of a changed package can ${deed}. A review of yours is welcome.`,
      ];
    }
    case 'status':
      return ['done', ...status(ruling, occasion)];
    case 'help':
      return ['done', ...wordHelp(facts)];
    case 'hint':
      return ['refused', wordHint(ruling.verb, ruling.slip, facts)];
  }
}

export function wordReply(ruling: Ruling, occasion: Occasion): Reply {
  const [state, ...paragraphs] = paragraphsOf(ruling, occasion);
  return { state, text: `${occasion.greeting} ${paragraphs.filter(Boolean).join('\n\n')}`.trimStart() };
}
