import { askEach, type Tree, UnreadableFile } from './tree.ts';

/** Each pattern is split into segments, with `**` wherever any number of them may stand. */
export interface OwnerRule {
  pattern: string[];
  owners: string[];
  file: string;
  line: number;
}

export type OwnersFile = OwnerRule[];

/** GitHub's own limit for CODEOWNERS. */
const MOST_CHARACTERS = 3_000_000;
const MOST_LINES = 50_000;
const LONGEST_LINE = 10_000;

const OWNER = /^@[\w-]+(\/[\w.-]+)?$/;
const EMAIL = /^[^@\s]+@[^@\s]+$/;

function segmentsOf(pattern: string): string[] {
  const segments = pattern.normalize().split('/').filter(Boolean);
  if (segments.length === 0) return [];
  const anchored = pattern.slice(0, -1).includes('/');
  const start = anchored ? segments : ['**', ...segments];
  if (pattern.endsWith('/') || segments.at(-1) === '**') return [...start, '*', '**'];
  // Unlike gitignore, `docs/*` covers direct children only.
  return segments.at(-1) === '*' ? start : [...start, '**'];
}

/** Why the file is too large to be parsed. */
export function excessOf(text: string, file: string): string | undefined {
  if (text.length > MOST_CHARACTERS) return `${file} is larger than 3 MB`;
  const lines = text.split(/\r\n?|\n/, MOST_LINES + 2);
  if (lines.at(-1) === '') lines.pop();
  if (lines.length > MOST_LINES) return `${file} has more than ${MOST_LINES} lines`;
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  return long < 0 ? undefined : `${file}:${long + 1}: the line is longer than ${LONGEST_LINE} characters`;
}

/** Like GitHub, skips a line it cannot use. */
export function parseOwners(text: string, file: string = 'CODEOWNERS'): OwnersFile {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const [pattern, ...owners] = line.replace(/(^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
    if (!pattern || pattern.startsWith('!') || !owners.every((owner) => OWNER.test(owner) || EMAIL.test(owner)))
      return [];
    const accounts = owners.filter((owner) => OWNER.test(owner)).map((owner) => owner.slice(1));
    return [
      { pattern: segmentsOf(pattern.replaceAll('\\ ', ' ')), owners: [...new Set(accounts)], file, line: index + 1 },
    ];
  });
}

/** Its accents were saved in another code page, so it cannot match what was meant. */
export function isGarbled({ pattern }: OwnerRule): boolean {
  return pattern.some((segment) => segment.includes('\uFFFD'));
}

function refuse(fault: string): never {
  throw new UnreadableFile(fault);
}

/** As `parseOwners`, but throws `UnreadableFile` for what would be misread. Given `warn`, it carries on without that. */
export function loadOwners(text: string, file: string, warn: (fault: string) => void = refuse): OwnersFile {
  const excess = excessOf(text, file);
  const rules = excess ? [] : parseOwners(text, file);
  const garbled = rules.find(isGarbled);
  if (excess) warn(excess);
  if (garbled) warn(`${file}:${garbled.line}: this pattern is not valid UTF-8; save the file as UTF-8`);
  return rules;
}

/** Wildcard matching that only ever returns to the latest star, so no pattern makes it slow. */
function matches(
  pattern: ArrayLike<string>,
  subject: ArrayLike<string>,
  star: string,
  fits: (part: string, item: string) => boolean,
): boolean {
  let [at, index, afterStar, resume] = [0, 0, -1, 0];
  while (index < subject.length) {
    const part = pattern[at];
    if (part === star) [afterStar, resume] = [++at, index];
    else if (part !== undefined && fits(part, subject[index] as string)) [at, index] = [at + 1, index + 1];
    else if (afterStar < 0) return false;
    else [at, index] = [afterStar, ++resume];
  }
  while (pattern[at] === star) at++;
  return at === pattern.length;
}

function fitsSegment(glob: string, name: string): boolean {
  return matches(glob, name, '*', (wanted, character) => wanted === '?' || wanted === character);
}

/** The last matching line wins. */
export function ownerRuleOf(file: OwnersFile, path: string): OwnerRule | undefined {
  // An accent may be one character or two, in the pattern as in the path.
  const segments = path.normalize().split('/');
  return file.findLast(({ pattern }) => matches(pattern, segments, '**', fitsSegment));
}

/** `login` or `org/team`. */
export function ownersOf(file: OwnersFile, path: string): string[] {
  return ownerRuleOf(file, path)?.owners ?? [];
}

function tryRead(tree: Tree, path: string): string | UnreadableFile | undefined {
  try {
    return tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return error;
    throw error;
  }
}

/** Only the first candidate that exists counts, so a fault in a later one does not matter. */
export async function readOwners(
  tree: Tree,
  candidates: readonly string[],
  warn: (fault: string) => void = refuse,
): Promise<OwnersFile> {
  const texts = await askEach(tree, candidates, (path) => tryRead(tree, path));
  const index = texts.findIndex((text) => text !== undefined);
  const first = texts[index] ?? '';
  if (first instanceof UnreadableFile) throw first;
  return loadOwners(first, candidates[index] ?? '', warn);
}
