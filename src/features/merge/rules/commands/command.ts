export interface MergeCommand {
  kind: 'merge';
  commit: string | undefined;
  /** In milliseconds. */
  delay: number;
}

export type Verb = 'hold' | 'cancel' | 'merge' | 'unhold' | 'status' | 'help';
export type Slip = 'short-hash' | 'delay' | 'several' | 'too-long' | 'misplaced' | 'description' | 'e-mail' | 'other';

export type Command = (
  | MergeCommand
  | { kind: Exclude<Verb, 'merge'> }
  | { kind: 'near-miss'; verb: Verb; slip: Slip }
) & {
  /** It was said in passing, as in mid-sentence, and is answered only if its writer has a say. */
  isAside?: boolean;
};

/** Where one comment holds several, the first of these is answered: stopping comes before starting. */
export const VERBS: Verb[] = ['hold', 'cancel', 'merge', 'unhold', 'status', 'help'];

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** How far a delay or a freeze may put a merge off. */
export const LONGEST_DELAY = 30 * DAY;

/** A command as people type it: `/merge`, or `@some-bot merge`. */
export function spell(prefix: string, verb: Verb | ''): string {
  return /[\p{L}\d]$/u.test(prefix) ? `${prefix} ${verb}` : `${prefix}${verb}`;
}

/** Tells one command from another, and is what a reply remembers of it. */
export function commandKey(command: Command): string {
  if (command.kind === 'near-miss') return `near-miss ${command.verb} ${command.slip}`;
  if (command.kind !== 'merge') return command.kind;
  return ['merge', command.commit, command.delay > 0 && `after ${command.delay / MINUTE}m`].filter(Boolean).join(' ');
}

export function verbOf(command: Command): Verb {
  return command.kind === 'near-miss' ? command.verb : command.kind;
}

export function isStop({ kind }: Command): boolean {
  return kind === 'hold' || kind === 'cancel';
}
