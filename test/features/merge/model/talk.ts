import type { Meaning, Word } from './ledger.ts';
import type { Move } from './moves.ts';
import { chance, count, now, PULL, type Stage } from './stage.ts';

// What people write. Each move acts first, since GitHub may refuse it, and then tells the ledger.

type Phrase = Meaning & { text: string };
const HOUR = 3_600_000;
const SPEAKERS = ['keeper', 'keeper', 'cokeeper', 'cokeeper', 'outsider', 'stranger', 'committer'];
const REVIEWERS = ['committer', 'committer', 'retiring-committer', 'keeper', 'cokeeper', 'stranger'];

function spelt({ ledger }: Stage, words: string): string {
  return ledger.policy.preset ? `@NixOS/nixpkgs-merge-bot ${words}` : `/${words}`;
}

function mergePhrase(stage: Stage): Phrase {
  const { random, ledger, heads } = stage;
  const named = chance(stage, ledger.policy.hiddenLog || stage.theme.name === 'pushes' ? 55 : 20);
  const commit = named ? random.pick([ledger.head, ledger.head, 'f'.repeat(40), ...heads.keys()]) : undefined;
  const delay = chance(stage, 15) ? 2 * HOUR : 0;
  const text = spelt(stage, ['merge', commit, delay && 'after 2h'].filter(Boolean).join(' '));
  return { means: 'merge', commit, delay, text: random.pick([text, text.toUpperCase(), `Thanks.\r\n${text}  \r\n`]) };
}

function idlePhrase(stage: Stage): Phrase {
  const merge = spelt(stage, 'merge');
  const quoted = [
    `> ${merge}`,
    `> Fine.\n> ${merge}`,
    `\`\`\`\n${merge}\n\`\`\``,
    `<!--\n${merge}\n-->`,
    `<pre>\n</pre><del>\n\n${merge}`,
  ];
  const slips = [`${merge} please`, `${merge} ${stage.ledger.head.slice(0, 7)}`, `Thanks! ${merge}`];
  quoted.push(`Not yet.\r\n\r\n-----Original Message-----\r\nFrom: stranger\r\nSubject: Re: apple\r\n\r\n${merge}`);
  return { means: 'nothing', text: stage.random.pick([...quoted, ...slips, spelt(stage, 'status'), 'Looking.']) };
}

function stopPhrase(stage: Stage): Phrase {
  const isHeld = stage.ledger.words.some(({ means }) => means === 'hold');
  const means = isHeld && chance(stage, 75) ? 'unhold' : stage.random.pick(['cancel', 'hold'] as const);
  const reason = stage.random.pick(['', '', ' this crashes on my machine', ', please', ': not before the release']);
  if (means === 'unhold') return { means, text: spelt(stage, stage.random.pick(['unhold', 'hold cancel'])) };
  if (reason) count(stage, 'stops with reasons');
  return { means, text: spelt(stage, means + reason) };
}

function record(stage: Stage, by: string, phrase: Phrase, more: Partial<Word> = {}): string {
  const spoiled = more.spoiled || stage.ledger.time <= stage.leftQueue;
  stage.ledger.words.push({ ...phrase, ...now(stage), by, alwaysSteward: true, everSteward: false, ...more, spoiled });
  return `${by} says ${JSON.stringify(phrase.text)}`;
}

/** A reviewer may have had an older commit on their screen. */
function commitOnScreen(stage: Stage, surelyHead: number): string {
  const { ledger, random, heads } = stage;
  return chance(stage, surelyHead) ? ledger.head : random.pick([ledger.head, ...heads.keys()]);
}

function say(stage: Stage, phrase: Phrase, inComment = chance(stage, 85)): string {
  const by =
    phrase.means === 'merge' && chance(stage, 60) ? 'keeper' : stage.random.pick([...SPEAKERS, stage.ledger.author]);
  if (inComment) return record(stage, by, phrase, { comment: stage.github.comment(PULL, { by, body: phrase.text }) });
  const commit = commitOnScreen(stage, 50);
  stage.github.review(PULL, { by, commit, state: 'comment', body: phrase.text });
  const isStale = phrase.means === 'merge' && commit !== stage.ledger.head;
  const meant = isStale ? { ...phrase, commit: phrase.commit ?? commit } : phrase;
  return `in a review of ${commit.slice(0, 7)}, ${record(stage, by, meant)}`;
}

export function sayMerge(stage: Stage): string {
  return say(stage, mergePhrase(stage));
}

export function reviewMerge(stage: Stage): string {
  return say(stage, mergePhrase(stage), false);
}

export function sayStop(stage: Stage): string {
  return say(stage, stopPhrase(stage));
}

/** Without a `speaker`, the author. */
export function says(means: Meaning['means'], words: string, speaker?: string, delay?: number): Move {
  return (stage) => {
    const [by, text] = [speaker ?? stage.ledger.author, spelt(stage, words)];
    return record(
      stage,
      by,
      { means, text, ...(means === 'merge' && { delay: delay ?? 0 }) },
      { comment: stage.github.comment(PULL, { by, body: text }) },
    );
  };
}

export function sayIdle(stage: Stage): string {
  return say(stage, idlePhrase(stage));
}

function pickComment({ ledger, random }: Stage): (Word & { comment: number }) | undefined {
  const standing = ledger.words.filter((word): word is Word & { comment: number } => !word.gone && !!word.comment);
  return standing.length > 0 ? random.pick(standing) : undefined;
}

export function fixTypo(stage: Stage): string | undefined {
  const word = pickComment(stage);
  if (!word) return undefined;
  word.text = `Also.\n\n${word.text}`;
  stage.github.edit(PULL, { by: word.by, id: word.comment, body: word.text });
  return `${word.by} adds a line to step ${word.step}`;
}

export function rewrite(stage: Stage): string | undefined {
  const word = pickComment(stage);
  const phrase = chance(stage, 70) ? mergePhrase(stage) : idlePhrase(stage);
  if (!word || (phrase.means === word.means && phrase.commit === word.commit && phrase.delay === word.delay))
    return undefined;
  const by = chance(stage, 65) ? word.by : 'committer';
  stage.github.edit(PULL, { by, id: word.comment, body: phrase.text });
  word.gone = true;
  word.overwritten = by !== word.by;
  if (by !== word.by) return `${by} edits step ${word.step} into ${JSON.stringify(phrase.text)}`;
  const more = { comment: word.comment, spoiled: word.time === stage.ledger.time || word.replyTampered };
  return `editing step ${word.step}, ${record(stage, by, phrase, { ...more, replyTampered: word.replyTampered })}`;
}

export function erase(stage: Stage): string | undefined {
  const word = pickComment(stage);
  if (!word) return undefined;
  stage.github.deleteComment(PULL, { by: word.by, id: word.comment });
  word.gone = true;
  return `${word.by} deletes step ${word.step}`;
}

/** Someone with write access tries to bring a command back to life through its reply. */
export function tamper({ github, ledger }: Stage): string | undefined {
  const reply = github.pull(PULL).allComments.findLast(({ author }) => author === github.bot);
  if (!reply) return undefined;
  github.edit(PULL, { by: 'committer', id: reply.id, body: reply.body.replace(/"state":"\w+"/, '"state":"waiting" ') });
  for (const word of ledger.words) Object.assign(word, { spoiled: true, replyTampered: true });
  return 'committer edits a reply';
}

function dropVerdict({ ledger }: Stage, by: string): void {
  ledger.verdicts.delete(by);
  for (const word of ledger.words) word.gone ||= word.means === 'approval' && word.by === by;
}

export function review(by?: string, approves?: boolean): Move {
  return (stage) => giveVerdict(stage, by ?? stage.random.pick(REVIEWERS), approves ?? chance(stage, 70));
}

/** From a page that was open before the latest push. */
export function approveOldScreen(stage: Stage): string {
  return giveVerdict(stage, 'committer', true, 0);
}

function giveVerdict(stage: Stage, by: string, approves: boolean, surelyHead = 80): string {
  const { github, ledger } = stage;
  // With no log, nothing could show that an old commit was approved before it was pushed again.
  const commit = commitOnScreen(stage, ledger.policy.hiddenLog ? 100 : surelyHead);
  github.review(PULL, { by, commit, state: approves ? 'approve' : 'request-changes', body: 'Reviewed.' });
  dropVerdict(stage, by);
  ledger.verdicts.set(by, { approves, commit, ...now(stage) });
  if (approves) record(stage, by, { means: 'approval', commit, text: '' });
  return `${by} ${approves ? 'approves' : 'asks for changes to'} ${commit.slice(0, 7)}`;
}

export function dismiss(stage: Stage): string | undefined {
  const [of] = stage.ledger.verdicts.keys();
  if (!of) return undefined;
  stage.github.dismiss(PULL, { by: 'committer', of });
  dropVerdict(stage, of);
  return `the review by ${of} is dismissed`;
}
