import { changeOfText } from '../files.ts';
import { packageFilesOf } from '../plan/package-files.ts';
import type { Update } from '../sources/types.ts';
import type { ChangedFile, Package } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { Draft } from './draft.ts';
import { confirmEdit, type StaleHash, traceHashes } from './trace-hashes.ts';
import { traceVersion } from './trace-version.ts';

/** An edit that lacks only its new hashes. */
export interface TracedEdit {
  from: string;
  stale: StaleHash[];
  /** Takes a hash for each stale one. Throws `Stop` unless the result reads back as meant. */
  filesWith(hashes: ReadonlyMap<StaleHash, string>): Promise<ChangedFile[]>;
}

/** Works out offline what has to change for a release. Throws `Stop` if that cannot be shown. */
export async function traceEdit(tree: WorkTree, pkg: Package, release: Update): Promise<TracedEdit> {
  const draft = new Draft(tree, pkg, packageFilesOf(tree.files, pkg));
  const edit = await traceVersion(draft, release);
  return {
    from: edit.from,
    stale: await traceHashes(draft, edit, tree.config.updates.hashAttributes),
    async filesWith(hashes): Promise<ChangedFile[]> {
      return [...(await confirmEdit(draft, edit, hashes))].map(([path, text]) =>
        changeOfText(tree.root, path, draft.files.written.get(path) as string, text),
      );
    },
  };
}
