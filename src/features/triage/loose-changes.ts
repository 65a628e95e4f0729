import { ownershipAt } from '../../core/map/ownership-at.ts';
import { allowanceOf, unlessOver } from '../../core/reading-allowance.ts';
import { type Session, treeAt } from '../../core/session.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import { isNix, packageFolderOf } from '../../map/layout.ts';
import { askEach, orUnknown, type Tree } from '../../map/tree.ts';
import type { LooseChange } from './rules/labels/package-labels.ts';

// Nix files outside the package folders, such as Python modules, for the labels on what a package is marked as.

/** A change of more is tree-wide, and too dear to read on every sweep. */
const MOST_FILES = 10;
/** Longer files are collections, and would be fetched anew for each pull request. */
const LONGEST_TEXT = 50_000;
const LIKELY_PACKAGE = /^pkgs\/(?!top-level\/)/;

type Subject = Pick<Facts, 'pull' | 'config'>;

async function textsOf(tree: Tree, paths: string[]): Promise<(string | undefined)[]> {
  const texts = await askEach(tree, paths, (path) => orUnknown(() => tree.read(path)));
  return texts.map((text) => (typeof text === 'string' ? text : undefined));
}

async function readLooseChanges(session: Session, { pull, config }: Subject): Promise<LooseChange[] | undefined> {
  const { branch, commit } = pull.base;
  const { security, unfree, broken } = config.labels;
  if (!commit || !isNix(config.layout) || !(security || unfree || broken)) return [];
  const files = pull.files.filter(
    ({ path, change }) => change !== 'deleted' && path.endsWith('.nix') && !packageFolderOf(config.layout, path),
  );
  if (files.length === 0) return [];
  const allowance = allowanceOf(session, pull);
  if (files.length > MOST_FILES || allowance.excess) return undefined;
  const proposed = treeAt(session, pull.testMerge?.commit ?? pull.head.commit);
  const likely = files.filter(({ path, change }) => change === 'added' || LIKELY_PACKAGE.test(path));
  proposed.expect(likely.map(({ path }) => ({ kind: 'file', path })));
  const before = await textsOf(
    treeAt(session, commit),
    files.map(({ path, previousPath }) => previousPath ?? path),
  );
  const wanted = files.flatMap(({ path }, index) => {
    const text = before[index] ?? '';
    return text.length <= LONGEST_TEXT && (text === '' || /\bmeta\b/.test(text)) ? [{ path, text }] : [];
  });
  if (wanted.length === 0) return [];
  const after = await textsOf(
    proposed.within(allowance),
    wanted.map(({ path }) => path),
  );
  if (after.includes(undefined)) return undefined;
  const ownership = await ownershipAt(session, { branch, commit });
  const details = await ownership.detailsInTexts(
    [
      ...wanted.map(({ path, text }) => ({ path, text: text || '{ }' })),
      ...wanted.map(({ path }, index) => ({ path, text: after[index] ?? '' })),
    ],
    allowance,
  );
  return wanted.map((_, index) => ({ before: details[index], after: details[wanted.length + index] }));
}

// A sweep asks for a whole page at once, and then again for each pull request.
const observed: WeakMap<Pull, LooseChange[] | undefined> = new WeakMap();

/** Undefined when they cannot all be read. */
export async function observeLooseChanges(session: Session, facts: Subject): Promise<LooseChange[] | undefined> {
  if (!observed.has(facts.pull))
    observed.set(facts.pull, await unlessOver(readLooseChanges(session, facts), () => undefined));
  return observed.get(facts.pull);
}
