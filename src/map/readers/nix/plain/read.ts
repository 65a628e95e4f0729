import { GLOBALS } from '../../../../nix/language/globals.ts';
import type { Outline } from '../../../../nix/language/outline/outline.ts';
import { passingOutlineOf } from '../../../../nix/language/outline/skimmer.ts';
import { hashOf } from '../../../../nix/language/outline/words.ts';
import { NAME as NAME_CHARACTER, skip } from '../../../../nix/language/syntax/characters.ts';
import { orUnknown, type Tree } from '../../../tree.ts';
import { type ListKind, listAt, type Surroundings } from './lists.ts';
import { GAP, NAME } from './patterns.ts';

// Nine packages in ten are a modelled builder applied to a set that spells out its version and its maintainers. For
// those, this reads from the outline what evaluation would arrive at. Any doubt leaves the package to evaluation.

export interface PlainPackage {
  version: string;
  /** Names in `lib.maintainers` and `lib.teams`. See also `MEMBERS`. */
  maintainers: string[];
  teams: string[];
}

/** A file that is plain if its builder, reached from an argument by these names, is a modelled one. */
export interface PlainCall extends PlainPackage {
  builder: string[];
}

/** Takes what was found in the folder at an index. */
export type UsePlain = (index: number, plain: PlainPackage | undefined) => void;

/** No budget bounds this reader, and its work grows with the square of the names in a file. */
const LARGEST = 64 * 1024;

const BUILDER = [
  String.raw`(stdenv(?:NoCC)?|(?:gcc|clang)\d*Stdenv)\.mkDerivation`,
  String.raw`(rustPlatform)\.buildRustPackage`,
  String.raw`(python3\d*Packages)\.buildPython(?:Application|Package)`,
  String.raw`(python3\d*)\.pkgs\.buildPython(?:Application|Package)`,
  String.raw`(buildGo(?:\d*|Latest)Module|buildNpmPackage|buildDotnetModule)`,
  'buildPython(?:Application|Package)',
].join('|');

const PYTHON_SET = /^(?:(python3\d*Packages)|(python3\d*)\.pkgs)$/;

const PATTERN = new RegExp(`${GAP}(?:(${NAME}) ?@ ?)?\\{`, 'y');
const PATTERN_END = new RegExp(` ?(?:@ ?(${NAME}) ?)?:`, 'y');
const PRELUDE = new RegExp(`${GAP}(?:(assert|let)(?=\\s)|with (${NAME}(?:\\.${NAME})*);)`, 'y');
const CALL = new RegExp(`${GAP}(?:${BUILDER})(?![\\w'.-])${GAP}(\\(${GAP}(?:(${NAME}):)?)?`, 'y');
const ANY_CALL = new RegExp(`${GAP}(${NAME}(?:\\.${NAME})*)${GAP}(\\(${GAP}(?:(${NAME}):)?)?`, 'y');
const SET = new RegExp(`${GAP}(rec\\s*)?\\{`, 'y');
const END = new RegExp(`${GAP}(?:\\)${GAP})?$`, 'y');
const VERSION = /version\s*=\s*"([^"\\$]*)";/y;
const INHERIT = /inherit\s+[A-Za-z_]/y;
const META = /meta\s*=\s*(with lib;\s*)?(rec\s*)?\{/y;
const PASSTHRU_SET = /passthru = (?:rec )?\{/y;
const PASSTHRU_FIELD = /passthru\.(?!meta|version)[A-Za-z]/y;

const HASHES = {
  meta: hashOf('meta'),
  maintainers: hashOf('maintainers'),
  teams: hashOf('teams'),
  version: hashOf('version'),
  passthru: hashOf('passthru'),
  pos: hashOf('pos'),
  functor: hashOf('__functor'),
  overrides: hashOf('__overrides'),
  written: hashOf('nonTeamMaintainers'),
};
const GLOBAL_HASHES = new Set([...GLOBALS, 'or'].map(hashOf));

/** Reads inwards, and keeps track of what is in scope at the place that it has reached. */
class PlainReader implements Surroundings {
  private readonly source: string;
  private readonly outline: Outline;
  /** The blocks whose names are in scope, apart from the file's own pattern. */
  private readonly scopes: number[] = [];
  private pattern = -1;
  /** The hashes of the name for all arguments, and of the name for `finalAttrs`. */
  private whole = 0;
  private parameter = 0;
  /** What the innermost `with` opens, as written. */
  private opened = '';

  constructor(source: string, outline: Outline) {
    this.source = source;
    this.outline = outline;
  }

  read(): PlainPackage | undefined {
    return this.readSet(this.afterCall(this.afterPrelude(this.afterPattern())));
  }

  readCall(): PlainCall | undefined {
    const call = this.match(ANY_CALL, this.afterPrelude(this.afterPattern()));
    const builder = call?.[1]?.split('.') ?? [];
    if (!call || !this.isArgument(builder[0] as string)) return undefined;
    const plain = this.readSet(this.afterOpening(ANY_CALL.lastIndex, call[2], call[3]), true);
    return plain && { ...plain, builder };
  }

  /** With `needsPosition`, it must also be a derivation whose `meta.position` is in this file. */
  private readSet(from: number, needsPosition = false): PlainPackage | undefined {
    const outline = this.outline;
    const opening = this.match(SET, from);
    const set = opening ? outline.recordAt(SET.lastIndex) : -1;
    if (!opening || set < 0 || !this.passes(END, outline.endOf(set))) return undefined;
    if (
      outline.hasName(set, HASHES.functor) ||
      outline.hasName(set, HASHES.overrides) ||
      (needsPosition && outline.hasName(set, HASHES.pos)) ||
      !this.passthruIsHarmless(set)
    )
      return undefined;
    const version = this.versionIn(set);
    if (version === undefined) return undefined;
    if (!outline.hasName(set, HASHES.meta)) return { version, maintainers: [], teams: [] };
    if (opening[1] !== undefined) this.scopes.push(set);

    const meta = this.enterMeta(set);
    if (meta < 0 || outline.hasName(meta, HASHES.written)) return undefined;
    const maintainers = this.listIn(meta, 'maintainers');
    const teams = this.listIn(meta, 'teams');
    return maintainers && teams && { version, maintainers, teams };
  }

  hasLib(): boolean {
    return this.isArgument('lib');
  }

  opensLib(): boolean {
    return this.opened === 'lib';
  }

  isFree(name: string): boolean {
    // Builtins are in scope as `__name`.
    if (name.startsWith('__')) return false;
    const hash = hashOf(name);
    return !this.isLocal(hash) && !this.outline.hasName(this.pattern, hash) && !GLOBAL_HASHES.has(hash);
  }

  /** Like the next two, this gives -1 for what it does not know, and passes that on. */
  private afterPattern(): number {
    const start = this.match(PATTERN, 0);
    if (!start) return -1;
    this.pattern = this.outline.anyRecordAt(PATTERN.lastIndex);
    const end = this.match(PATTERN_END, this.outline.endOf(this.pattern));
    const whole = start[1] ?? end?.[1];
    if (whole !== undefined) this.whole = hashOf(whole);
    return end ? PATTERN_END.lastIndex : -1;
  }

  /** Passes every `let`, `with` and `assert`. Evaluation does not check assertions either. */
  private afterPrelude(from: number): number {
    const outline = this.outline;
    for (let at = from; ; ) {
      const form = this.match(PRELUDE, at);
      if (!form) return at;
      at = PRELUDE.lastIndex;
      if (form[1] === undefined) this.opened = form[2] as string;
      else if (form[1] === 'assert') at = outline.endOf(outline.anyRecordAt(at));
      else {
        const locals = outline.recordAt(at);
        this.scopes.push(locals);
        at = outline.endOf(locals);
      }
    }
  }

  /** Passes the builder and all before the set that it is given. */
  private afterCall(from: number): number {
    const call = this.match(CALL, from);
    if (!call) return -1;
    const owner = call[1] ?? call[2] ?? call[3] ?? call[4] ?? call[5];
    if (!(owner === undefined ? this.opensPythonBuilders() : this.isArgument(owner))) return -1;
    return this.afterOpening(CALL.lastIndex, call[6], call[7]);
  }

  private afterOpening(at: number, parenthesis: string | undefined, parameter: string | undefined): number {
    if (parameter !== undefined) this.parameter = hashOf(parameter);
    return parenthesis === undefined ? at : this.afterPrelude(at);
  }

  private opensPythonBuilders(): boolean {
    const set = PYTHON_SET.exec(this.opened);
    if (!set || !this.isArgument((set[1] ?? set[2]) as string)) return false;
    return this.isFree('buildPythonApplication') && this.isFree('buildPythonPackage');
  }

  private enterMeta(set: number): number {
    const opening = this.match(META, this.outline.statementOf(set, HASHES.meta));
    if (!opening) return -1;
    const meta = this.wholeValue(META.lastIndex);
    if (opening[1] !== undefined) this.opened = 'lib';
    if (opening[2] !== undefined) this.scopes.push(meta);
    return meta;
  }

  private passes(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    return at >= 0 && pattern.test(this.source);
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return at < 0 ? null : pattern.exec(this.source);
  }

  /** The set that starts here, if nothing follows it in its statement and it means what it says. */
  private wholeValue(start: number): number {
    const set = this.outline.recordAt(start);
    const isWhole = set >= 0 && this.source[this.outline.endOf(set)] === ';';
    return isWhole && !this.outline.hasName(set, HASHES.overrides) ? set : -1;
  }

  /** Names are compared by their hashes, so this may be true of a name that is not bound. */
  private isLocal(hash: number): boolean {
    if (hash === this.parameter || hash === this.whole) return true;
    for (const scope of this.scopes) if (this.outline.hasName(scope, hash)) return true;
    return false;
  }

  /** The name is what `callPackage` supplies. */
  private isArgument(name: string): boolean {
    const hash = hashOf(name);
    const at = this.outline.statementOf(this.pattern, hash);
    return (
      at >= 0 &&
      this.source.startsWith(name, at) &&
      skip(NAME_CHARACTER, this.source, at) === at + name.length &&
      !this.isLocal(hash)
    );
  }

  /** What `passthru` holds hides the derivation's own attributes. */
  private passthruIsHarmless(set: number): boolean {
    const outline = this.outline;
    for (const at of outline.statementsOf(set, HASHES.passthru)) {
      if (this.passes(PASSTHRU_FIELD, at)) continue;
      const passthru = this.passes(PASSTHRU_SET, at) ? this.wholeValue(PASSTHRU_SET.lastIndex) : -1;
      if (passthru < 0 || outline.hasName(passthru, HASHES.meta) || outline.hasName(passthru, HASHES.version))
        return false;
    }
    return true;
  }

  private versionIn(set: number): string | undefined {
    const outline = this.outline;
    const at = outline.statementOf(set, HASHES.version);
    const own = this.match(VERSION, at);
    if (own || this.parameter === HASHES.version || !this.passes(INHERIT, at)) return own?.[1];
    const names = this.source.slice(at, this.source.indexOf(';', at));
    const locals = this.scopes.findLast((scope) => outline.hasName(scope, HASHES.version));
    if (locals === undefined || !/^[\w\s-]*\sversion(\s[\w\s-]*)?$/.test(names)) return undefined;
    return this.match(VERSION, outline.statementOf(locals, HASHES.version))?.[1];
  }

  private listIn(meta: number, kind: ListKind): string[] | undefined {
    if (!this.outline.hasName(meta, HASHES[kind])) return [];
    return listAt(this.source, this.outline.statementOf(meta, HASHES[kind]), kind, this);
  }
}

/** May throw `NotFetched`. */
export function plainPackageIn(tree: Pick<Tree, 'read'>, folder: string): PlainPackage | undefined {
  const source = orUnknown(() => tree.read(`${folder}/package.nix`));
  return typeof source === 'string' ? readerOf(source)?.read() : undefined;
}

export function plainCallIn(source: string): PlainCall | undefined {
  return readerOf(source)?.readCall();
}

function readerOf(source: string): PlainReader | undefined {
  const outline = source.length > LARGEST ? undefined : passingOutlineOf(source);
  return outline && new PlainReader(source, outline);
}
