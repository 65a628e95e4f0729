import { distance } from 'fastest-levenshtein';
import { hasMarker } from '../marker-line.ts';
import { isTooIntricate, spokenLines } from './spoken-lines.ts';

export interface MergeCommand {
  kind: 'merge';
  commit: string | undefined;
  /** In milliseconds. */
  delay: number;
}

export type Verb = 'hold' | 'cancel' | 'merge' | 'unhold' | 'status' | 'help';
export type Slip = 'short-hash' | 'delay' | 'several' | 'too-long' | 'other';

export type Command = MergeCommand | { kind: Exclude<Verb, 'merge'> } | { kind: 'near-miss'; verb: Verb; slip: Slip };

/** Where one comment holds several, the first of these is answered: stopping comes before starting. */
const VERBS: Verb[] = ['hold', 'cancel', 'merge', 'unhold', 'status', 'help'];

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** How far a delay or a freeze may put a merge off. */
export const LONGEST_DELAY = 30 * DAY;

const UNITS: Record<string, number> = { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
// A shortened hash is cheap to collide with, so only a whole one names a commit.
const MERGE_ARGUMENTS = /^(?: ([0-9a-f]{40}))?(?: after (\d{1,6}) ?(m|min|minutes?|h|hours?|d|days?|w|weeks?))?$/;

/** A command as people type it: `/merge`, or `@some-bot merge`. */
export function spell(prefix: string, verb: Verb | ''): string {
  return /[\p{L}\d]$/u.test(prefix) ? `${prefix} ${verb}` : `${prefix}${verb}`;
}

function normalise(text: string): string {
  return text.replace(/[^\S\n]+/g, ' ').toLowerCase();
}

/** After a mention, a mistyped word can only be meant for us. After `/` it may be for another bot. */
function isMention(prefix: string): boolean {
  return prefix.startsWith('@');
}

/** The command word of a line that misspells our name, or leaves out its organization. */
function misaddressed(line: string, prefix: string): Verb | undefined {
  const [, name, word] = (isMention(prefix) && /^ ?(@[\w/-]{1,100}) ([a-z]+)\s*$/.exec(line)) || [];
  const ours = normalise(prefix);
  if (!name || name === ours) return undefined;
  // A short name is a letter or two away from other people's.
  const isOurs = [ours, ours.replace(/^@.*\//, '@')].some((one) => distance(name, one) <= (one.length > 12 ? 2 : 0));
  return isOurs ? VERBS.find((verb) => verb === word) : undefined;
}

/** A cheap test that spares nearly every comment the Markdown parser. Our own replies never pass it. */
export function mayHoldCommand(body: string, prefix: string): boolean {
  const text = normalise(body);
  const starts = isMention(prefix) ? [prefix] : VERBS.map((verb) => spell(prefix, verb));
  const isAddressed =
    starts.some((start) => text.includes(normalise(start))) ||
    (text.includes('@') && text.split('\n').some((line) => misaddressed(line, prefix)));
  return isAddressed && !hasMarker(body);
}

function parseMerge(rest: string): Command {
  const match = MERGE_ARGUMENTS.exec(rest);
  const delay = Number(match?.[2] ?? 0) * (UNITS[match?.[3]?.charAt(0) ?? ''] ?? 0);
  if (match && delay <= LONGEST_DELAY) return { kind: 'merge', commit: match[1], delay };
  if (/^ [0-9a-f]{6,39}( |$)/.test(rest)) return { kind: 'near-miss', verb: 'merge', slip: 'short-hash' };
  return { kind: 'near-miss', verb: 'merge', slip: /^( \w{40})? (after|in)\b/.test(rest) ? 'delay' : 'other' };
}

function closest(word: string): Verb | undefined {
  return VERBS.find((verb) => word[0] === verb[0] && distance(word, verb) <= (verb.length > 4 ? 2 : 1));
}

function parseLine(line: string, prefix: string): Command | undefined {
  const start = normalise(spell(prefix, ''));
  if (line.startsWith(start)) {
    const [, word, rest = ''] = /^([\w/-]*)(.*)$/s.exec(line.slice(start.length)) ?? [];
    const verb = VERBS.find((known) => known === word);
    if (verb === 'merge') return parseMerge(rest);
    if (verb) return rest === '' ? { kind: verb } : { kind: 'near-miss', verb, slip: 'other' };
  }
  if (!isMention(prefix)) return undefined;
  const meant = line === normalise(prefix) ? 'merge' : misaddressed(line, prefix);
  if (meant) return { kind: 'near-miss', verb: meant, slip: 'other' };
  // "@bot, please merge", "@bot mrege" and "Thanks! @bot merge".
  const after = line.split(normalise(prefix))[1];
  if (after === undefined || /^[\w/-]/.test(after)) return undefined;
  const words = after.match(/[a-z]+/g) ?? [];
  const isAddressed = line.startsWith(normalise(prefix));
  if (words.length > (isAddressed ? 3 : 1)) return undefined;
  const verb = VERBS.find((known) => words.some((word) => word === known)) ?? closest(words[0] ?? '');
  return verb && { kind: 'near-miss', verb, slip: 'other' };
}

/** Tells one command from another, and is what a reply remembers of it. */
export function commandKey(command: Command): string {
  if (command.kind === 'near-miss') return `near-miss ${command.verb} ${command.slip}`;
  if (command.kind !== 'merge') return command.kind;
  return ['merge', command.commit, command.delay > 0 && `after ${command.delay / MINUTE}m`].filter(Boolean).join(' ');
}

/** The commands in a comment, with the one to answer first. */
export function parseCommands(body: string, prefix: string): Command[] {
  if (!mayHoldCommand(body, prefix)) return [];
  if (isTooIntricate(body)) {
    const [meant] = body.split('\n').flatMap((line) => parseLine(normalise(line).trim(), prefix) ?? []);
    return meant ? [{ kind: 'near-miss', verb: 'verb' in meant ? meant.verb : meant.kind, slip: 'too-long' }] : [];
  }
  const found = spokenLines(body).flatMap((line) => parseLine(normalise(line).trim(), prefix) ?? []);
  const merges = new Set(found.filter(({ kind }) => kind === 'merge').map(commandKey));
  const unclear: Command = { kind: 'near-miss', verb: 'merge', slip: 'several' };
  const order: Command['kind'][] = [...VERBS, 'near-miss'];
  return found
    .map((command) => (command.kind === 'merge' && merges.size > 1 ? unclear : command))
    .sort((one, other) => order.indexOf(one.kind) - order.indexOf(other.kind));
}
