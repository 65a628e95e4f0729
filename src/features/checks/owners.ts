import type { Config } from '../../config/schema.ts';
import { code } from '../../facts/markdown.ts';
import { excessOf, type OwnerRule } from '../../map/readers/codeowners/owners-file.ts';
import { ask, askEach, type Tree, UnreadableFile } from '../../map/tree.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { findWitness } from './find-witness.ts';
import { readOrFault } from './read-texts.ts';
import { atMost, type Finding, findingOf, type Problem, problem, type Setting } from './rules/finding.ts';
import { deadPattern, linesOf, matchesPath, type OwnersFault, type OwnersLine, ownersFaults } from './rules/owners.ts';
import { isNewWork } from './rules/paths.ts';

/** For patterns with wildcards: about twenty requests. What is not found by then is not called dead. */
const MOST_FOLDERS_FETCHED = 2000;
/** Each line is compared with all later ones. nixpkgs has about 400. */
const MOST_LINES = 5000;

function candidatesOf({ owners, layout }: Config): string[] {
  return layout.ownersFile ? [...new Set([layout.ownersFile, ...owners])] : owners;
}

async function findWitnesses(
  tree: Tree,
  lines: readonly OwnersLine[],
  folders: number,
): Promise<Map<OwnerRule, string | null>> {
  const allowance = { folders };
  const witnesses = new Map<OwnerRule, string | null>();
  await Promise.all(
    lines.map(async ({ rule }) => {
      const witness = rule && (await findWitness(tree, rule, allowance));
      if (rule && witness !== undefined) witnesses.set(rule, witness);
    }),
  );
  return witnesses;
}

function problemsOf(setting: Setting, file: string, faults: readonly OwnersFault[]): Problem[] {
  return faults.flatMap(({ kind, line, text, isHarmless }) =>
    problem(
      isHarmless ? atMost(setting, 'note') : setting,
      `${kind} ${file} ${line.pattern}`,
      `${code(`${file}:${line.number}`)}: ${code(line.pattern)} ${text}`,
    ),
  );
}

interface Scope {
  tree: Tree;
  baseTree: Tree;
  config: Config;
  folders: number;
}

async function judgeFile({ tree, baseTree, config, folders }: Scope, file: string): Promise<Problem[]> {
  const setting = config.checks.owners;
  const [text = '', old] = await Promise.all([tree, baseTree].map((each) => ask(each, () => readOrFault(each, file))));
  if (text instanceof UnreadableFile) return problem(setting, file, `${code(text.message)}.`);
  const excess = excessOf(text, file);
  if (excess) return problem(setting, file, `${code(excess)}.`);
  const lines = linesOf(text);
  if (lines.length > MOST_LINES) {
    return problem(atMost(setting, 'note'), file, `${code(file)} has over ${MOST_LINES} patterns, too many to check.`);
  }
  const faults = ownersFaults(file, lines, await findWitnesses(tree, lines, folders));
  // A line that is merely redundant is worth a word only to whoever makes it so.
  const oldLines = typeof old === 'string' && faults.some(({ isHarmless }) => isHarmless) ? linesOf(old) : [];
  const known = ownersFaults(file, oldLines.slice(0, MOST_LINES), new Map()).map(({ line }) => line.pattern);
  return problemsOf(
    setting,
    file,
    faults.filter(({ isHarmless, line }) => !isHarmless || !known.includes(line.pattern)),
  );
}

async function judgeFiles(scope: Scope, files: readonly string[]): Promise<Finding | undefined> {
  const problems = await Promise.all(files.map((file) => judgeFile(scope, file)));
  return findingOf('The owners file needs a change', problems.flat());
}

function editedFiles({ config, paths }: Proposal): string[] {
  return candidatesOf(config).filter((path) => paths.includes(path));
}

function removedPaths({ files }: Proposal): string[] {
  return files.flatMap(({ path, change, previousPath }) => (change === 'deleted' ? [path] : (previousPath ?? [])));
}

/** The file is not edited, so only patterns that this change leaves without a file are its business. */
async function judgeRemovals(proposal: Proposal): Promise<Outcome> {
  const { config, baseTree, tree } = proposal;
  const candidates = candidatesOf(config);
  const texts = await askEach(baseTree, candidates, (path) => readOrFault(baseTree, path));
  const index = texts.findIndex((text) => text !== undefined);
  const [file, text] = [candidates[index], texts[index]];
  if (file === undefined || typeof text !== 'string' || excessOf(text, file)) return undefined;
  const removed = removedPaths(proposal);
  const lines = linesOf(text).filter(({ rule }) => rule && removed.some((path) => matchesPath(rule, path)));
  const witnesses = await findWitnesses(tree, lines, MOST_FOLDERS_FETCHED / 10);
  const dead = lines.filter(({ rule }) => rule && witnesses.get(rule) === null).map(deadPattern);
  const problems = problemsOf(atMost(config.checks.owners, 'note'), file, dead);
  return findingOf('This removes the last file of a pattern in the owners file', problems);
}

/** Whether the owners exist is not asked: a renamed account must not fail someone else's pull request. */
export const ownersCheck: Check = {
  key: 'owners',
  applies: (proposal) =>
    proposal.config.checks.owners !== 'off' &&
    (editedFiles(proposal).length > 0 || (isNewWork(proposal) && removedPaths(proposal).length > 0)),
  run(proposal: Proposal): Promise<Outcome> {
    const edited = editedFiles(proposal);
    if (edited.length === 0) return judgeRemovals(proposal);
    return judgeFiles({ ...proposal, folders: proposal.pass ? MOST_FOLDERS_FETCHED : Infinity }, edited);
  },
  audit: (tree, config) => judgeFiles({ tree, baseTree: tree, config, folders: Infinity }, candidatesOf(config)),
};
