import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { apply, type Writer } from '../../../core/pass.ts';
import type { Session } from '../../../core/session.ts';
import { sealed } from '../../../facts/own-branch.ts';
import { type Footing, readFooting } from '../../../github/git/update-branches.ts';
import {
  createBlob,
  createCommit,
  createdObject,
  createTree,
  type TreeEntry,
} from '../../../github/writes/update-writes.ts';
import { skip } from '../stop.ts';
import type { ChangedFile, MadeUpdate } from '../types.ts';
import { defuse } from '../wording/foreign-text.ts';

/** Larger files go in a request of their own. */
const LARGEST_INLINE = 1024 * 1024;
/** Stands for the objects that a dry run does not make. */
const UNMADE = 'unmade';

function blobIdOf(content: Buffer): string {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex');
}

/** The tip of the base, which must have each file as the update found it. Otherwise the commit would undo something. */
export async function footingFor({ client }: Session, base: string, { files }: MadeUpdate): Promise<Footing> {
  const paths = files.map(({ path }) => path);
  const footing = (await readFooting(client, base, paths)) ?? skip(`the branch ${base} is gone`);
  const moved = files.find(
    ({ before }, index) => (before ? blobIdOf(before.content) : undefined) !== footing.objects[index],
  );
  return moved ? skip(`${moved.path} on ${base} is not as in the checkout`) : footing;
}

async function entryOf(writer: Writer, { path, before, after }: ChangedFile): Promise<TreeEntry> {
  if (!after) return { path, mode: before?.mode ?? '100644', sha: null };
  const { mode, content } = after;
  const isText = content.length > 0 && content.length <= LARGEST_INLINE && isUtf8(content) && !content.includes(0);
  if (isText) return { path, mode, content: content.toString() };
  return { path, mode, sha: (await apply(writer, createBlob(path, content), createdObject))?.sha ?? UNMADE };
}

/** Makes the update's commits on GitHub, where no branch has them yet, and returns the last. */
export async function commitOnto(writer: Writer, footing: Footing, { files, commits }: MadeUpdate): Promise<string> {
  let { commit, tree } = footing;
  for (const [index, { message, paths }] of commits.entries()) {
    const entries: TreeEntry[] = [];
    for (const file of files) if (paths.includes(file.path)) entries.push(await entryOf(writer, file));
    tree = (await apply(writer, createTree(tree, entries), createdObject))?.sha ?? UNMADE;
    const text = index === commits.length - 1 ? sealed(defuse(message), tree) : defuse(message);
    commit = (await apply(writer, createCommit(commit, tree, text), createdObject))?.sha ?? UNMADE;
  }
  return commit;
}
