import { NAME as NAME_CHARACTER, skip } from '../../nix/characters.ts';
import { GLOBALS } from '../../nix/globals.ts';
import type { Outline } from '../../nix/outline/outline.ts';
import { passingOutlineOf } from '../../nix/outline/skimmer.ts';
import { hashOf } from '../../nix/outline/words.ts';
import { orUnknown, type Tree } from '../tree.ts';

// Nine packages in ten are a modelled builder applied to a set that spells out its version and its maintainers. For
// those, this reads from the outline what evaluation would arrive at. Any doubt leaves the package to evaluation.

export interface PlainPackage {
  version: string;
  /** Names in `lib.maintainers` and `lib.teams`. */
  maintainers: string[];
  teams: string[];
}

/** Takes what was found in the folder at an index. */
export type UsePlain = (index: number, plain: PlainPackage | undefined) => void;

/** No budget bounds this reader, and its work grows with the square of the names in a file. */
const LARGEST = 64 * 1024;

const GAP = String.raw`[ \n]*(?:#[^\n]*\n[ \n]*)*`;
const NAME = String.raw`[A-Za-z_][\w'-]*`;
const BUILDER = [
  String.raw`(stdenv(?:NoCC)?|(?:gcc|clang)\d*Stdenv)\.mkDerivation`,
  String.raw`(rustPlatform)\.buildRustPackage`,
  String.raw`(python3\d*Packages)\.buildPython(?:Application|Package)`,
  String.raw`(python3\d*)\.pkgs\.buildPython(?:Application|Package)`,
  String.raw`(buildGo(?:\d*|Latest)Module|buildNpmPackage|buildDotnetModule)`,
].join('|');

const PATTERN = new RegExp(`${GAP}\\{`, 'y');
const ASSERT = new RegExp(`${GAP}assert(?=\\s)`, 'y');
const LET = new RegExp(`${GAP}let(?=\\s)`, 'y');
const CALL = new RegExp(`${GAP}(?:${BUILDER}) (?:\\((${NAME}): )?(rec )?\\{`, 'y');
const END = new RegExp(`\\)?${GAP}$`, 'y');
const VERSION = /version = "([^"\\$]*)";/y;
const INHERIT = /inherit\s+[A-Za-z_]/y;
const META = /meta = (with lib; )?\{/y;
const PASSTHRU_SET = /passthru = (?:rec )?\{/y;
const PASSTHRU_FIELD = /passthru\.(?!meta|version)[A-Za-z]/y;
const LIST = /(maintainers|teams) = (?:with (lib\.)?(maintainers|teams);\s*)?\[([\w.'\s-]*)\];/y;
const ITEM = new RegExp(`^(?:(lib\\.)?(maintainers|teams)\\.)?(${NAME})$`);

const HASHES = {
  meta: hashOf('meta'),
  version: hashOf('version'),
  passthru: hashOf('passthru'),
  functor: hashOf('__functor'),
  written: hashOf('nonTeamMaintainers'),
};
const GLOBAL_HASHES = new Set([...GLOBALS, '__curPos', 'or'].map(hashOf));

class PlainReader {
  readonly #source: string;
  readonly #outline: Outline;
  /** The blocks whose names are in scope inside the set, apart from the file's own pattern. */
  readonly #scopes: number[] = [];
  #pattern = -1;
  #parameter = 0;

  constructor(source: string, outline: Outline) {
    this.#source = source;
    this.#outline = outline;
  }

  read(): PlainPackage | undefined {
    const outline = this.#outline;
    if (!this.#passes(PATTERN, 0)) return undefined;
    this.#pattern = outline.anyRecordAt(PATTERN.lastIndex);
    const colon = outline.endOf(this.#pattern);
    if (this.#source[colon] !== ':') return undefined;
    const body = this.#afterAssertions(colon + 1);
    const hasLet = this.#passes(LET, body);
    const locals = hasLet ? outline.recordAt(LET.lastIndex) : -1;
    if (hasLet && locals < 0) return undefined;
    if (hasLet) this.#scopes.push(locals);

    const call = this.#match(CALL, hasLet ? this.#afterAssertions(outline.endOf(locals)) : body);
    const set = call ? outline.recordAt(CALL.lastIndex) : -1;
    if (!call || set < 0 || !this.#passes(END, outline.endOf(set))) return undefined;
    if (!this.#isArgument((call[1] ?? call[2] ?? call[3] ?? call[4] ?? call[5]) as string)) return undefined;
    if (call[6] !== undefined) this.#parameter = hashOf(call[6]);
    if (call[7] !== undefined) this.#scopes.push(set);
    if (outline.hasName(set, HASHES.functor) || !this.#passthruIsHarmless(set)) return undefined;

    const version = call[6] === 'version' ? undefined : this.#versionIn(set, locals);
    const opening = version === undefined ? null : this.#match(META, outline.statementOf(set, HASHES.meta));
    const meta = opening ? this.#wholeValue(META.lastIndex) : -1;
    if (meta < 0 || outline.hasName(meta, HASHES.written)) return undefined;
    const maintainers = this.#listIn(meta, 'maintainers', opening?.[1] !== undefined);
    const teams = this.#listIn(meta, 'teams', opening?.[1] !== undefined);
    return maintainers && teams && { version: version as string, maintainers, teams };
  }

  /** Evaluation does not check them either. */
  #afterAssertions(from: number): number {
    let at = from;
    while (this.#passes(ASSERT, at)) at = this.#outline.endOf(this.#outline.anyRecordAt(ASSERT.lastIndex));
    return at;
  }

  #passes(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    return at >= 0 && pattern.test(this.#source);
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return at < 0 ? null : pattern.exec(this.#source);
  }

  /** The set that starts here, if nothing follows it in its statement. */
  #wholeValue(start: number): number {
    const set = this.#outline.recordAt(start);
    return set >= 0 && this.#source[this.#outline.endOf(set)] === ';' ? set : -1;
  }

  /** Names are compared by their hashes, so this may be true of a name that is not bound. */
  #isLocal(hash: number): boolean {
    if (hash === this.#parameter) return true;
    for (const scope of this.#scopes) if (this.#outline.hasName(scope, hash)) return true;
    return false;
  }

  /** The name is what `callPackage` supplies. */
  #isArgument(name: string): boolean {
    const hash = hashOf(name);
    const at = this.#outline.statementOf(this.#pattern, hash);
    return (
      at >= 0 &&
      this.#source.startsWith(name, at) &&
      skip(NAME_CHARACTER, this.#source, at) === at + name.length &&
      !this.#isLocal(hash)
    );
  }

  /** Only a `with` can supply the name. */
  #isFree(name: string): boolean {
    const hash = hashOf(name);
    return !this.#isLocal(hash) && !this.#outline.hasName(this.#pattern, hash) && !GLOBAL_HASHES.has(hash);
  }

  /** What `passthru` holds hides the derivation's own attributes. */
  #passthruIsHarmless(set: number): boolean {
    const outline = this.#outline;
    for (const at of outline.statementsOf(set, HASHES.passthru)) {
      if (this.#passes(PASSTHRU_FIELD, at)) continue;
      const passthru = this.#passes(PASSTHRU_SET, at) ? this.#wholeValue(PASSTHRU_SET.lastIndex) : -1;
      if (passthru < 0 || outline.hasName(passthru, HASHES.meta) || outline.hasName(passthru, HASHES.version))
        return false;
    }
    return true;
  }

  #versionIn(set: number, locals: number): string | undefined {
    const at = this.#outline.statementOf(set, HASHES.version);
    const own = this.#match(VERSION, at);
    if (own || locals < 0 || !this.#passes(INHERIT, at)) return own?.[1];
    const names = this.#source.slice(at, this.#source.indexOf(';', at));
    if (!/^[\w\s-]*\sversion(\s[\w\s-]*)?$/.test(names)) return undefined;
    return this.#match(VERSION, this.#outline.statementOf(locals, HASHES.version))?.[1];
  }

  #listIn(meta: number, kind: 'maintainers' | 'teams', opensLib: boolean): string[] | undefined {
    const hash = hashOf(kind);
    if (!this.#outline.hasName(meta, hash)) return [];
    const list = this.#match(LIST, this.#outline.statementOf(meta, hash));
    if (!list || list[1] !== kind) return undefined;
    const items = (list[4] as string).trim();
    if (items === '') return [];
    const opensList = list[3] !== undefined;
    // A bare `maintainers` is lib's only under `with lib`.
    const mayBeBare = opensLib && this.#isFree(kind);
    if (!this.#isArgument('lib') || (opensList && (list[3] !== kind || !(list[2] || mayBeBare)))) return undefined;
    const names: string[] = [];
    for (const item of items.split(/\s+/)) {
      const parts = ITEM.exec(item);
      if (!parts) return undefined;
      const lib = parts[1];
      const table = parts[2];
      const name = parts[3] as string;
      const isListed = table ? table === kind && (lib || (mayBeBare && !opensList)) : opensList && this.#isFree(name);
      if (!isListed) return undefined;
      names.push(name);
    }
    return names;
  }
}

/** May throw `NotFetched`. */
export function plainPackageIn(tree: Pick<Tree, 'read'>, folder: string): PlainPackage | undefined {
  const source = orUnknown(() => tree.read(`${folder}/package.nix`));
  if (typeof source !== 'string' || source.length > LARGEST) return undefined;
  const outline = passingOutlineOf(source);
  return outline && new PlainReader(source, outline).read();
}
