import { GAP, NAME } from './patterns.ts';

export type ListKind = 'maintainers' | 'teams';

/** What names mean where a list is written. */
export interface Surroundings {
  /** `lib` is the one that `callPackage` supplies. */
  hasLib(): boolean;
  /** Only a `with` can supply the name. */
  isFree(name: string): boolean;
  /** The innermost `with` opens `lib`. */
  opensLib(): boolean;
}

/** Among the handles of maintainers, `name.members` stands for the members of a team. */
export const MEMBERS = '.members';

const WORDS = String.raw`[\w.'\s-]*`;
const WITH = new RegExp(String.raw`with (lib\.)?(maintainers|teams);${GAP}`, 'y');
const ITEMS = new RegExp(String.raw`\[(${WORDS}(?:#[^\n]*\n${WORDS})*)\]${GAP}`, 'y');
const TEAM = new RegExp(String.raw`(lib\.)?teams\.(${NAME})\.members${GAP}`, 'y');
const OPEN = new RegExp(String.raw`\(${GAP}`, 'y');
const CLOSE = new RegExp(String.raw`\)${GAP}`, 'y');
const JOIN = new RegExp(String.raw`\+\+${GAP}`, 'y');
const START = new RegExp(`(maintainers|teams)${GAP}=${GAP}`, 'y');
const ITEM = new RegExp(String.raw`^(?:(lib\.)?(maintainers|teams)\.)?(${NAME})$`);

/** Each method passes a construct and adds its names, or is false. `isOpen` says that a `with` has opened the list. */
class ListReader {
  readonly names: string[] = [];
  private readonly source: string;
  private readonly kind: ListKind;
  private readonly around: Surroundings;
  private at: number;

  constructor(source: string, at: number, kind: ListKind, around: Surroundings) {
    this.source = source;
    this.at = at;
    this.kind = kind;
    this.around = around;
  }

  statement(): boolean {
    return this.take(START)?.[1] === this.kind && this.sum(false) && this.source[this.at] === ';';
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private sum(isOpen: boolean): boolean {
    const opening = this.take(WITH);
    if (opening && !this.isTheList(opening[1], opening[2], isOpen)) return false;
    do if (!this.term(isOpen || opening !== null)) return false;
    while (this.source[this.at] === '+' && this.take(JOIN));
    return true;
  }

  private term(isOpen: boolean): boolean {
    const items = this.take(ITEMS);
    if (items) return this.items(items[1] as string, isOpen);
    if (this.take(OPEN)) return this.sum(isOpen) && this.take(CLOSE) !== null;
    const team = this.kind === 'maintainers' ? this.take(TEAM) : null;
    if (!team) return false;
    // Under `with maintainers`, a person called `teams` would win. Whoever looks the members up rules that out.
    this.names.push(team[2] + MEMBERS);
    return this.isInLib(team[1], 'teams');
  }

  private items(text: string, isOpen: boolean): boolean {
    const words = (text.includes('#') ? text.replace(/#[^\n]*/g, '') : text).trim();
    if (words === '') return true;
    for (const word of words.split(/\s+/)) {
      const parts = ITEM.exec(word);
      if (!parts) return false;
      const name = parts[3] as string;
      if (!(parts[2] ? this.isTheList(parts[1], parts[2], isOpen) : isOpen && this.around.isFree(name))) return false;
      this.names.push(name);
    }
    return true;
  }

  private isTheList(lib: string | undefined, table: string | undefined, isOpen: boolean): boolean {
    return table === this.kind && !(isOpen && lib === undefined) && this.isInLib(lib, table);
  }

  private isInLib(lib: string | undefined, table: string): boolean {
    const around = this.around;
    return around.hasLib() && (lib !== undefined || (around.opensLib() && around.isFree(table)));
  }
}

/** The names in the statement `kind = …;` at an offset, if it only joins lists of names and teams' members. */
export function listAt(source: string, at: number, kind: ListKind, around: Surroundings): string[] | undefined {
  const reader = new ListReader(source, at, kind, around);
  return at >= 0 && reader.statement() ? reader.names : undefined;
}
