import { ConfigError } from '../../config/config-error.ts';
import type { Pass } from '../../core/pass.ts';
import { treeAt } from '../../core/session.ts';
import { askEach, UnreadableFile } from '../../map/tree.ts';
import { memoryOf } from './memory.ts';
import { type LabelerFile, parseLabelerFile } from './rules/labels/labeler-file.ts';
import type { Labeler } from './rules/labels/path-labels.ts';
import { labelerFilesFor } from './rules/labels/pull-labels.ts';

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
