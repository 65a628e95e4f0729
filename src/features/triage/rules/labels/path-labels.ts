import { Minimatch } from 'minimatch';
import { PATH_LABEL_COLOR } from '../../../../config/label-catalogue.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import { memo } from '../../../../support/memo.ts';
import { allOf, anyOf, finding, type NamedFinding, type Truth, unknown } from './finding.ts';
import type { Condition, Group, LabelerFile } from './labeler-file.ts';

export interface Labeler extends LabelerFile {
  path: string;
  sync: boolean;
}

export interface Change {
  head: string;
  base: string;
  /** A renamed file counts under its new name. */
  files: readonly string[];
  /** False when GitHub would not list them all. */
  complete: boolean;
  /** The files are mostly other people's, as the base is wrong. */
  wrongBase: boolean;
  labels: readonly string[];
}

const matchers = new Map<string, (path: string) => boolean>();

/** Hundreds of globs meet every path of a sweep, and most are ruled out by their first characters. */
function compile(glob: string): (path: string) => boolean {
  const start = /\.\.|\/\//.test(glob) ? '' : (/^[\w./-]*/.exec(glob.normalize())?.[0] ?? '');
  let pattern: Minimatch | undefined;
  return (path) => {
    if (!path.startsWith(start)) return false;
    pattern ??= new Minimatch(glob.normalize(), { dot: true });
    // An accent may be one character or two, in the glob as in the path.
    return pattern.match(path.normalize());
  };
}

function meets(condition: Condition, needs: Group['needs'], change: Change): Truth {
  if ('patterns' in condition) {
    const branch = condition.on === 'head-branch' ? change.head : change.base;
    return condition.patterns[needs === 'any' ? 'some' : 'every']((pattern) => pattern.test(branch));
  }
  const { files, complete } = change;
  const globs = condition.globs.map((glob) => memo(matchers, glob, () => compile(glob)));
  // One listed file can prove "any" or disprove "all"; the opposite needs the whole list.
  const foundNone = complete ? false : undefined;
  const foundAll = complete ? files.length > 0 : undefined;
  switch (condition.on) {
    case 'any-glob-to-any-file':
      return globs.some((fits) => files.some(fits)) || foundNone;
    case 'all-globs-to-any-file':
      return files.some((path) => globs.every((fits) => fits(path))) || foundNone;
    case 'any-glob-to-all-files':
      return globs.some((fits) => files.every(fits)) && foundAll;
    case 'all-globs-to-all-files':
      return globs.every((fits) => files.every(fits)) && foundAll;
  }
}

function matches({ needs, conditions }: Group, change: Change): Truth {
  const truths = conditions.map((condition) => meets(condition, needs, change));
  return needs === 'any' ? anyOf(truths) : conditions.length > 0 && allOf(truths);
}

function whyNotFromFiles(labeler: Labeler, change: Change, newLabels: number): string | undefined {
  if (change.wrongBase) return 'the base branch is wrong';
  if (change.files.length > labeler.mostFiles) return `more than ${labeler.mostFiles} files changed`;
  return newLabels > labeler.mostLabels ? `more than ${labeler.mostLabels} labels would be added` : undefined;
}

/** What one actions/labeler file says of a change. */
export function pathFindings(labeler: Labeler, change: Change): NamedFinding[] {
  const { path, sync } = labeler;
  const results = [...labeler.labels].map(([name, groups]) => ({
    name,
    holds: allOf(groups.map((group) => matches(group, change))),
    readsFiles: groups.some(({ conditions }) => conditions.some((condition) => 'globs' in condition)),
  }));
  const fresh = results.filter(({ name, holds, readsFiles }) => holds && readsFiles && !hasLabel(change.labels, name));
  const obstacle = whyNotFromFiles(labeler, change, fresh.length);
  const look = { color: PATH_LABEL_COLOR, description: `Set by the rules in ${path}`.slice(0, 100), isStatus: false };
  return results.flatMap(({ name, holds, readsFiles }): NamedFinding[] => {
    // The dozens of labels that neither match nor are set would only bury the rest of an explanation.
    if (!holds && !hasLabel(change.labels, name)) return [];
    if (readsFiles && obstacle) return [{ name, ...look, ...unknown(obstacle) }];
    if (!holds && !sync) return [{ name, ...look, ...unknown(`${path} never removes a label`) }];
    const found = finding(holds, `it matches ${path}`, `it does not match ${path}`, 'not all files are known');
    return [{ name, ...look, ...found }];
  });
}
