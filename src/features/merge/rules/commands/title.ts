import type { Facts } from '../../../../facts/facts.ts';

const UNFINISHED = '(?:wip|dnm|work[ -]in[ -]progress)';
const FORBIDDEN = "(?:(?:do[ _-]?n[o'’]?t|no)[ _-]?merge|not (?:ready )?(?:for|to)(?: be)? merg(?:ed?|ing))";
// A mark is a word by itself: `wip-tools` and `wipe` are names.
const ENDS = String.raw`(?![\p{L}\d]|[-_.][\p{L}\d])`;
const STARTS = String.raw`(?<![\p{L}\d_.-])`;

const MARKS: RegExp[] = [
  // "WIP apple: fix", "apple: WIP", "Do not merge, testing CI".
  new RegExp(String.raw`^[^\p{L}\d]*(?:${UNFINISHED}|${FORBIDDEN})${ENDS}`, 'iu'),
  new RegExp(String.raw`: *${UNFINISHED}${ENDS}|${STARTS}${UNFINISHED}\W*$`, 'iu'),
  // "[RFC, WIP]", "(draft)", "Draft: apple".
  new RegExp(String.raw`[[(,/|] *(?:${UNFINISHED}|${FORBIDDEN}|draft) *[\]),/|:]|^\W*draft *(?::|- )`, 'iu'),
  // "apple: do not merge stdout and stderr" describes the change.
  new RegExp(
    String.raw`${STARTS}${FORBIDDEN}(?: *$| *[^\p{L}\d ]| (?:yet|this|it|me|now|please|until|before)\b)`,
    'iu',
  ),
  /\b(DO[ _-]?N[O'’]?T[ _-]MERGE|DNM)\b(?!-)|^\W*DRAFT\b(?!-)/,
];

/** The title says not to merge. A package may be called `draft`, and its name then marks nothing. */
export function isMarkedUnfinished({ pull, touched }: Pick<Facts, 'pull' | 'touched'>): boolean {
  const [, scope, rest = ''] = /^([^\s:]+):(.*)$/s.exec(pull.title) ?? [];
  const title = touched.packages.some(({ name }) => name === scope) ? `package:${rest}` : pull.title;
  return MARKS.some((mark) => mark.test(title));
}
