import { hash } from 'node:crypto';
import { hasMarker } from '../../../../facts/marker-line.ts';
import { memo } from '../../../../support/memo.ts';
import { type Command, commandKey, isStop, type Slip, spell, VERBS, verbOf } from './command.ts';
import { withoutOriginal } from './email.ts';
import { isAddressed, parseLine } from './parse-line.ts';
import { spokenLines } from './spoken-lines.ts';

const REMEMBERED = 500;

/**
 * A cheap test that spares nearly every comment the Markdown parser. Our own replies never pass it,
 * but a stop above a pasted one does.
 */
export function mayHoldCommand(body: string, prefix: string): boolean {
  return isAddressed(body, prefix) && (body.startsWith(spell(prefix, '')) || !hasMarker(body));
}

/** Where a text cannot be taken at its word, a stop still stops, and any other command is a near miss. */
function doubted(command: Command, slip: Slip): Command {
  return isStop(command) ? command : { ...command, kind: 'near-miss', verb: verbOf(command), slip };
}

function rank(command: Command): number {
  return command.kind === 'near-miss' ? VERBS.length + Number(command.isAside ?? 0) : VERBS.indexOf(command.kind);
}

/** An indent, backticks or a fence that was never closed turn a last word into code, which its writer hardly meant. */
function partingStops(text: string, prefix: string): Command[] {
  const last = text.trimEnd().split('\n').at(-1)?.trim() ?? '';
  const commands = parseLine({ text: last.replace(/^`([^`]+)`$/, '$1'), standsAlone: true }, prefix, true);
  return commands.filter(isStop).map((stop) => ({ ...stop, isAside: true }));
}

function findIn(text: string, prefix: string, isWary: boolean): Command[] {
  const lines = spokenLines(text);
  if (lines) {
    // Our replies show commands as code, and so people copy them.
    const copied = parseLine({ text: /^`([^`\n]+)` *(\n|$)/.exec(text)?.[1] ?? '', standsAlone: true }, prefix, true);
    const found = [...copied.filter(isStop), ...lines.flatMap((line) => parseLine(line, prefix, isWary))];
    return isWary || found.some(isStop) ? found : [...found, ...partingStops(text, prefix)];
  }
  return text
    .split('\n')
    .filter((line) => line.length > prefix.length && !/^\s*>/.test(line))
    .flatMap((line) => parseLine({ text: line.replaceAll('_', ''), standsAlone: true }, prefix, isWary))
    .map((command) => doubted(command, 'too-long'));
}

function read(body: string, prefix: string, isDescription: boolean): Command[] {
  const { text, isDoubtful } = withoutOriginal(body);
  const found = findIn(text, prefix, isDescription).map((command) => {
    // A description is written before there is anything to consent to.
    if (isDescription) return { ...doubted(command, 'description'), isAside: true };
    return isDoubtful && (command.kind === 'merge' || command.kind === 'unhold') ? doubted(command, 'e-mail') : command;
  });
  if (hasMarker(body)) return found.filter(isStop);
  const merges = new Set(found.filter(({ kind }) => kind === 'merge').map(commandKey));
  const unclear: Command = { kind: 'near-miss', verb: 'merge', slip: 'several' };
  const ranked = found
    .map((command) => (command.kind === 'merge' && merges.size > 1 ? unclear : command))
    .sort((one, other) => rank(one) - rank(other));
  return [...new Map(ranked.map((command) => [`${commandKey(command)} ${command.isAside}`, command])).values()];
}

// Every pass asks about each comment several times.
const remembered: Map<string, Command[]> = new Map();

/** The commands in a comment, with the one to answer first. */
export function parseCommands(body: string, prefix: string, isDescription: boolean = false): Command[] {
  if (!mayHoldCommand(body, prefix)) return [];
  const key = hash('sha256', `${isDescription} ${prefix}\n${body}`);
  if (remembered.size >= REMEMBERED && !remembered.has(key)) remembered.clear();
  return memo(remembered, key, () => read(body, prefix, isDescription));
}
