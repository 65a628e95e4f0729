import { GLOBALS } from '../../../../nix/language/globals.ts';
import { PADDING, TEXT } from '../../../../nix/language/outline/format.ts';
import { SkimmerHost } from '../../../../nix/language/outline/skimmer-host.ts';
import { orUnknown, type Tree } from '../../../tree.ts';
import { ANSWER_BYTES } from './answer-format.ts';
import { CODE } from './skimmer-code.ts';

// Nine packages in ten are a modelled builder applied to a set that spells out its version and its maintainers. Those
// are read from their outline. Any doubt leaves the package to evaluation.

export interface PlainPackage {
  version: string;
  /** As in `answer-format.ts`. */
  listed: string;
}

/** A file that is plain if its builder, reached from an argument by these dotted names, is a modelled one. */
export interface PlainCall extends PlainPackage {
  builder: string;
  hasOwnPosition: boolean;
}

/** Takes what was found in the folder at an index. */
export type UsePlain = (index: number, plain: PlainPackage | undefined) => void;

/** Puts a file in UTF-8 at an offset, as far as there is room, and gives the bytes that it took. */
export type Fill = (memory: Buffer, offset: number, room: number) => number;

/** No budget bounds this reader, and its work grows with the square of the names in a file. */
const LARGEST = 64 * 1024;
/** More by the longest character, which tells a file that was cut off. */
const ROOM = LARGEST + 16;
const OUTLINE = TEXT + ROOM + PADDING;
const ANSWER = OUTLINE + 8 * LARGEST;

const BUILDERS = [
  String.raw`(stdenv(NoCC)?|(gcc|clang)\d*Stdenv|llvmPackages(_\d+|_latest)?\.stdenv)\.mkDerivation`,
  String.raw`rustPlatform\.buildRustPackage`,
  String.raw`python3\d*(Packages|\.pkgs)\.buildPython(Application|Package)`,
  String.raw`buildGo(\d*|Latest)Module|buildNpmPackage|buildDotnetModule`,
];
const MODELLED = new RegExp(`^(?:${BUILDERS.join('|')})$`);

let host: SkimmerHost | null | undefined;

function plainCallFrom(fill: Fill): PlainCall | undefined {
  if (host === undefined) host = SkimmerHost.start(CODE);
  if (!host) return undefined;
  host.reserve(ANSWER + ANSWER_BYTES);
  const length = fill(host.bytes, TEXT, ROOM);
  const end = length > 0 && length <= LARGEST ? host.skim(length, OUTLINE, ANSWER) : 0;
  if (end === 0) return undefined;
  const fields = host.bytes.toString('utf8', ANSWER, end).split('\0') as [string, string, string, string];
  return { version: fields[0], listed: fields[1], builder: fields[2], hasOwnPosition: fields[3] !== '' };
}

function modelled(call: PlainCall | undefined): PlainPackage | undefined {
  return call && MODELLED.test(call.builder) ? call : undefined;
}

export function plainCallIn(source: string): PlainCall | undefined {
  return source.length > LARGEST
    ? undefined
    : plainCallFrom((memory, offset, room) => memory.write(source, offset, room));
}

export function plainPackageFrom(fill: Fill): PlainPackage | undefined {
  return modelled(plainCallFrom(fill));
}

/** May throw `NotFetched`. */
export function plainPackageIn(tree: Pick<Tree, 'read'>, folder: string): PlainPackage | undefined {
  const source = orUnknown(() => tree.read(`${folder}/package.nix`));
  return typeof source === 'string' ? modelled(plainCallIn(source)) : undefined;
}

/** Undefined if a step may be a builtin, which is in scope before any `with`. */
export function stepsOf(path: string): string[] | undefined {
  const steps = path.split('.');
  return steps.some((step) => GLOBALS.has(step) || step.startsWith('__')) ? undefined : steps;
}
