import { ConfigError } from '../../config/config-error.ts';
import { failedWith } from '../../github/errors.ts';
import { askEach, UnreadableFile } from '../../ownership/tree.ts';
import type { Pull } from '../../rules/facts.ts';
import { type LabelerFile, parseLabelerFile } from '../../rules/labels/labeler-file.ts';
import type { Labeler } from '../../rules/labels/path-labels.ts';
import { labelerFilesFor } from '../../rules/labels/pull-labels.ts';
import { type Rebuilds, readRebuilds, writeRebuilds } from '../../rules/labels/rebuilds.ts';
import { type Comparison, comparisonCheck, readComparison } from '../comparison.ts';
import { readNote, writeNote } from '../head-notes.ts';
import type { Pass } from '../pass.ts';
import { treeAt } from '../session.ts';
import { memoryOf } from './memory.ts';

// What labels need beyond the facts. Each is read once, for a run or for a head.

/** Labeler files are policy, so they come from the default branch. A faulty one is reported once a run and skipped. */
export async function observeLabelers({ session, facts, report }: Pass): Promise<Labeler[]> {
  const { labelers } = memoryOf(session);
  const files = labelerFilesFor(facts);
  const unread = [...new Set(files.map(({ path }) => path))].filter((path) => !labelers.has(path));
  const tree = treeAt(session, session.repository.defaultBranch.commit);
  const parsed = await askEach(tree, unread, (path): LabelerFile | undefined => {
    try {
      const text = tree.read(path);
      return text === undefined ? undefined : parseLabelerFile(text, path);
    } catch (error) {
      if (!(error instanceof ConfigError || error instanceof UnreadableFile)) throw error;
      report.errors.push(error.message);
      return undefined;
    }
  });
  for (const [index, path] of unread.entries()) labelers.set(path, parsed[index]);
  return files.flatMap(({ path, sync }) => {
    const file = labelers.get(path);
    return file ? [{ ...file, path, sync }] : [];
  });
}

function summarise({ rebuildCountByKernel, attrdiff, rebuildsStdenv, rebuildsNixosTests }: Comparison): Rebuilds {
  const reaches: Rebuilds['reaches'] = [];
  if (rebuildsStdenv.linux) reaches.push('linux stdenv');
  if (rebuildsStdenv.darwin) reaches.push('darwin stdenv');
  if (rebuildsNixosTests) reaches.push('NixOS tests');
  return { ...rebuildCountByKernel, added: attrdiff.added.length, reaches };
}

/** The artifact is fetched once a check says that it is there. A missing one is sought again if that check reruns. */
async function fetchRebuilds(pass: Pass): Promise<Rebuilds | undefined> {
  const { session, facts } = pass;
  const { config, pull } = facts;
  // The same head rebuilds something else against another base.
  const key = `rebuilds/${pull.base.branch}`;
  const note = readNote(facts, key);
  const noted = readRebuilds(note);
  if (noted) return noted;
  const check = comparisonCheck(config, pull, facts.now);
  const nothing = `No usable comparison as of ${new Date(check?.at ?? 0).toISOString()}`;
  if (!check || note === nothing) return undefined;
  const comparison = await readComparison(session, pull).catch(async (error: unknown) => {
    if (failedWith(error, 'rejected')) await writeNote(pass, key, nothing);
    throw error;
  });
  const rebuilds = comparison && summarise(comparison);
  await writeNote(pass, key, rebuilds ? writeRebuilds(rebuilds) : nothing);
  return rebuilds;
}

// The checks and the labels both ask, and the snapshot does not show the note that the first of them wrote.
const observed: WeakMap<Pull, Promise<Rebuilds | undefined>> = new WeakMap();

export function observeRebuilds(pass: Pass): Promise<Rebuilds | undefined> {
  const rebuilds = observed.get(pass.facts.pull) ?? fetchRebuilds(pass);
  observed.set(pass.facts.pull, rebuilds);
  return rebuilds;
}
