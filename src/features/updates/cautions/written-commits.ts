import { literalsIn } from '../edit/literals.ts';

export interface WrittenCommit {
  /** As `path:line`. */
  place: string;
  commit: string;
}

/** A short one needs a letter and a digit, which leaves out words, dates and numbers. */
const COMMIT = /(?<![\w/.-])(?:[\da-f]{40}|(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{7,12})(?![\w/.-])/;
const NAMES_A_COMMIT = /commit|rev(?!e)|git|sha(?![a-z\d])|build/i;
/** A download's own commit is its address, and no remark on the package's version. */
const ELSEWHERE = /^(?:fetch|meta$|patches$|outputHashes$)/;

/** Commits in a file that name no download, as when a build stamps one into the program. */
export function writtenCommitsIn(path: string, source: string): WrittenCommit[] {
  return literalsIn(path, source).flatMap(({ text, start, within, attribute = '', fixedAddress }) => {
    const found = COMMIT.exec(text);
    if (!found || fixedAddress !== undefined || within.some((name) => ELSEWHERE.test(name))) return [];
    const before = text.slice(text.lastIndexOf('\n', found.index) + 1, found.index);
    const isNamed = NAMES_A_COMMIT.test(before) || (found[0] === text && NAMES_A_COMMIT.test(attribute));
    const line = source.slice(0, start + found.index).split('\n').length;
    return isNamed ? { place: `${path}:${line}`, commit: found[0] } : [];
  });
}
