import { distance } from 'fastest-levenshtein';
import { type Command, DAY, HOUR, isStop, LONGEST_DELAY, MINUTE, spell, VERBS, type Verb, verbOf } from './command.ts';
import { type SpokenLine, STRESS } from './spoken-lines.ts';

// Starting a merge takes exact words. Stopping one takes any plain attempt.

const UNITS: Record<string, number> = { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
// A shortened hash is cheap to collide with, so only a whole one names a commit.
const MERGE_ARGUMENTS = /^(?: ([0-9a-f]{40}))?(?: after (\d{1,6}) ?(m|min|minutes?|h|hours?|d|days?|w|weeks?))?$/;

/** What people try, from habit or from other bots. */
const SYNONYMS: ReadonlyMap<string, Verb> = new Map([
  ['stop', 'cancel'],
  ['abort', 'cancel'],
  ['unmerge', 'cancel'],
  ['cancle', 'cancel'],
  ['hodl', 'hold'],
  ['do-not-merge', 'hold'],
  ['remove-hold', 'unhold'],
]);
const TAKES_BACK = /^\W*(cancel|stop|abort|undo|off|not)\b/;
/** "/hold cancel button is broken" is a hold. */
const LIFTS = /^ (cancel|remove|off(?=$))($| ?[^\w\s]| please\b| thanks\b)/;
const CONDITION = /^\W*(if|when|once|after|in|until|unless|as soon|later|tomorrow|not)\b|^\?/;
/** The words before a command that show it to be denied, or talked about. */
const DENIED = /(\b(not|no need|no reason|never|without|dont)|n['’]t)( (need|have|want|going|to|for|just|a))* $/;
const TALKED_ABOUT =
  /\b(the|an?|my|your|his|her|their|no|with|about|of|by|for|via|or|like|us(e|ed|ing)|typ(e|ed|ing)|comment(ed|ing)?|write|say|said|try|does|can|could|may|free to) $|["'“‘]$/;
const FORBIDDEN = /\b(do not|don['’]?t) $/;
const PLACED = /\b(put|add|plac|need|giv)\w*( it| this)? (a|my) $/;
const MOST_PER_LINE = 20;

function normalise(text: string): string {
  return text.replace(/[^\S\n]+/g, ' ').toLowerCase();
}

/** After a mention, a mistyped word can only be meant for us. After `/` it may be for another bot. */
function isMention(prefix: string): boolean {
  return prefix.startsWith('@');
}

/** Our name in place of one that is misspelt, or lacks its organization. */
function readdressed(line: string, prefix: string): string {
  if (!isMention(prefix)) return line;
  const ours = normalise(prefix);
  const names = [ours, ours.replace(/^@.*\//, '@')];
  // A short name is a letter or two away from other people's.
  return line.replace(/^ ?(@[\w/-]{1,100})(?= [a-z])/gm, (whole, name: string) =>
    names.some((one) => distance(name, one) <= (one.length > 12 ? 2 : 0)) ? ours : whole,
  );
}

/** People reach for `/hold` from habit, also where the bot goes by a name. What it holds, `/unhold` has to lift. */
function withOurPrefix(text: string, prefix: string): string {
  if (prefix !== '/' && !isMention(prefix)) return text;
  return text.replace(/^ ?\/ ?(?=(hold|unhold|cancel)(?![\w/-]|\.\w))/gm, () => normalise(spell(prefix, '')));
}

/** A cheap test that spares nearly every comment the Markdown parser. */
export function isAddressed(body: string, prefix: string): boolean {
  const text = readdressed(withOurPrefix(normalise(body), prefix), prefix);
  const start = normalise(spell(prefix, ''));
  if (isMention(prefix)) return text.includes(normalise(prefix));
  return [...VERBS, ...SYNONYMS.keys()].some((word) => text.includes(start + word));
}

function nearMiss(verb: Verb): Command {
  return { kind: 'near-miss', verb, slip: 'other' };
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

function parseWords(verb: Verb, rest: string): Command {
  switch (verb) {
    case 'merge':
      if (/^\W*hold\b/.test(rest)) return { kind: 'hold' };
      return TAKES_BACK.test(rest) ? { kind: 'cancel' } : parseMerge(rest);
    case 'hold':
      return LIFTS.test(rest) ? parseWords('unhold', rest.replace(/^ \w+/, '')) : { kind: verb };
    case 'cancel':
      return { kind: verb };
    case 'unhold':
      return CONDITION.test(rest) ? nearMiss(verb) : { kind: verb };
    default:
      return rest === '' ? { kind: verb } : nearMiss(verb);
  }
}

/** "@bot, please merge", "@bot mrege" and "@bot don't merge this". */
function parseRequest(after: string, opensLine: boolean): Command | undefined {
  const words: string[] = after.slice(0, 200).match(/[a-z]+/g) ?? [];
  const plea = words.filter((word) => !/^(please|pls|can|could|you|put|this|it|on)$/.test(word)).join(' ');
  if (/^(do not|don t|dont|no) merge|^(wait|stop|abort|cancel)\b/.test(plea)) return { kind: 'cancel' };
  const [first = ''] = plea.split(' ');
  if (first === 'hold') return parseWords(first, after.slice(after.indexOf(first) + first.length));
  if (words.length > (opensLine ? 3 : 1)) return undefined;
  const meant = closest(first);
  if (meant === 'hold' || meant === 'cancel') return { kind: meant };
  const verb = after === '' && opensLine ? 'merge' : (VERBS.find((known) => words.includes(known)) ?? meant);
  return verb && nearMiss(verb);
}

/** `after` is what follows the prefix. */
function parseAfter(after: string, prefix: string, opensLine: boolean): Command | undefined {
  const gap = spell(prefix, '').slice(prefix.length);
  // More of a name or a path makes it another word: "/merge-queue", "/hold.nix".
  const [, word = '', rest = ''] = /^((?:[\w/]|[.-](?=\w))*)(.*)$/s.exec(after.slice(gap.length)) ?? [];
  const verb = VERBS.find((known) => known === word) ?? (opensLine ? SYNONYMS.get(word) : undefined);
  if (verb && after.startsWith(gap)) return parseWords(verb, rest);
  return isMention(prefix) && !/^[\w/-]/.test(after) ? parseRequest(after, opensLine) : undefined;
}

function inPassing(command: Command, before: string): Command[] {
  const verb = verbOf(command);
  if (verb === 'merge' && FORBIDDEN.test(before)) return [{ kind: 'cancel', isAside: true }];
  if (DENIED.test(before) || verb === 'status' || verb === 'help') return [];
  if (isStop(command) && (PLACED.test(before) || !TALKED_ABOUT.test(before))) return [{ ...command, isAside: true }];
  const slip = command.kind === 'merge' && command.delay > 0 ? 'delay' : 'misplaced';
  return [{ kind: 'near-miss', verb, slip, isAside: true }];
}

/** With `isWary`, as for a description, which a template may have written, only the start of the line counts. */
export function parseLine({ text, standsAlone }: SpokenLine, prefix: string, isWary: boolean): Command[] {
  const typed = withOurPrefix(normalise(text).trim(), prefix);
  const line = readdressed(prefix.includes(STRESS) ? typed : typed.replaceAll(STRESS, '').trim(), prefix);
  const ours = normalise(prefix);
  const found: Command[] = [];
  for (let at = line.indexOf(ours); at >= 0 && found.length < MOST_PER_LINE; at = line.indexOf(ours, at + 1)) {
    const before = line.slice(Math.max(0, at - 60), at);
    // Within a word it is a path or an address: "and/or", "https://host/merge", "./cancel".
    if (/([\w/~:<}$-]|(^|[\s.])\.)$/.test(before)) continue;
    const opensLine = at === 0;
    const command = parseAfter(line.slice(at + ours.length, at + ours.length + 300), prefix, opensLine);
    if (!command) continue;
    if (opensLine && standsAlone) found.push(line === typed || isStop(command) ? command : nearMiss(verbOf(command)));
    else if (opensLine || !isWary) found.push(...inPassing(command, before));
  }
  return found;
}
