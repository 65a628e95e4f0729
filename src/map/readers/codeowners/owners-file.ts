import { ask, askEach, type Tree, UnreadableFile } from '../../tree.ts';

/** Each pattern is split into segments, with `**` wherever any number of them may stand. */
export interface OwnerRule {
  pattern: string[];
  owners: string[];
  file: string;
  line: number;
  /** A sentence on why the line cannot be used. */
  skipped?: string;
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

function faultOf(pattern: string, owners: readonly string[]): string | undefined {
  if (pattern.startsWith('!')) return 'a pattern cannot start with !';
  const wrong = owners.find((owner) => !OWNER.test(owner) && !EMAIL.test(owner));
  return wrong && `${JSON.stringify(wrong.slice(0, 80))} is no owner (write @login or @org/team, with spaces between)`;
}

/** Every line with a pattern. One that cannot be used has no owners, and says why it is skipped. */
function parseOwnerLines(text: string, file: string): OwnersFile {
  return text.split(/\r\n?|\n/).flatMap((content, index): OwnerRule[] => {
    const [written, ...owners] = content.replace(/(^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
    if (!written) return [];
    const [pattern, line] = [segmentsOf(written.replace(/^!/, '').replaceAll('\\ ', ' ')), index + 1];
    const fault = faultOf(written, owners);
    if (fault) return [{ pattern, owners: [], file, line, skipped: `${file}:${line} was skipped: ${fault}` }];
    const accounts = owners.filter((owner) => OWNER.test(owner)).map((owner) => owner.slice(1));
    return [{ pattern, owners: [...new Set(accounts)], file, line }];
  });
}

/** Like GitHub, skips a line it cannot use. */
export function parseOwners(text: string, file: string = 'CODEOWNERS'): OwnersFile {
  return parseOwnerLines(text, file).filter(({ skipped }) => !skipped);
}

export function skippedIn(rules: OwnersFile): string[] {
  return rules.flatMap(({ skipped }) => (skipped ? `${skipped}.` : []));
}

/** Its accents were saved in another code page, so it cannot match what was meant. */
export function isGarbled({ pattern }: OwnerRule): boolean {
  return pattern.some((segment) => segment.includes('\uFFFD'));
}

function refuse(fault: string): never {
  throw new UnreadableFile(fault);
}

/** As `parseOwnerLines`, but throws `UnreadableFile` for what would be misread. Given `warn`, it carries on without that. */
export function loadOwners(text: string, file: string, warn: (fault: string) => void = refuse): OwnersFile {
  const excess = excessOf(text, file);
  const rules = excess ? [] : parseOwnerLines(text, file);
  const garbled = rules.find((rule) => !rule.skipped && isGarbled(rule));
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

/** An accent may be one character or two, in the pattern as in the path. */
function segmentsOfPath(path: string): string[] {
  return path.normalize().split('/');
}

/** The lines that match a path, skipped ones too. */
export function rulesFor(file: OwnersFile, path: string): OwnerRule[] {
  const segments = segmentsOfPath(path);
  return file.filter(({ pattern }) => matches(pattern, segments, '**', fitsSegment));
}

/** The last matching line wins. */
export function ownerRuleOf(file: OwnersFile, path: string): OwnerRule | undefined {
  const segments = segmentsOfPath(path);
  return file.findLast(({ pattern, skipped }) => !skipped && matches(pattern, segments, '**', fitsSegment));
}

/** The last line, even a skipped one, that matches all that a folder may ever hold. */
export function ruleOfFolder(file: OwnersFile, folder: string): OwnerRule | undefined {
  const segments = segmentsOfPath(folder);
  // Only wildcards match these names, and `?` does not match both.
  function covers(pattern: string[], depth: number): boolean {
    return ['\0', '\0\0'].every((name) =>
      matches(pattern, [...segments, ...Array<string>(depth).fill(name)], '**', fitsSegment),
    );
  }
  return file.findLast(({ pattern }) => [1, 2, pattern.length + 1].every((depth) => covers(pattern, depth)));
}

/** A line such as `*.md @writer` finds reviewers for a kind of file, and takes it from nobody. */
function isForKindOfFile({ pattern, owners }: OwnerRule): boolean {
  return owners.length > 0 && /^\*\*\/\*\.\w+\/\*\*$/.test(pattern.join('/'));
}

/** Whether a later line takes a file from any of those who own the folder around it. */
export function isTakenFrom(file: OwnersFile, folder: string, path: string): boolean {
  const whole = ruleOfFolder(file, folder);
  const last = rulesFor(file, path).findLast((rule) => rule === whole || !isForKindOfFile(rule));
  const kept = new Set(last?.owners.map((owner) => owner.toLowerCase()));
  return whole?.owners.some((owner) => !kept.has(owner.toLowerCase())) ?? false;
}

/** The owners file that is the map. Without a misread line, an earlier and wider one would give the right to merge. */
export async function readOwnersMap(tree: Tree, file: string): Promise<OwnersFile> {
  const text = await ask(tree, () => tree.read(file));
  if (text === undefined) throw new UnreadableFile(`${file}: no such file, though layout.ownersFile names it`);
  return loadOwners(text, file);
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
