import { structuredPatch } from 'diff';
import { type ChangedFile, countLines, textOf } from '../git/changed-files.ts';
import type { Git } from '../git/git.ts';
import { commitText, type Identity } from '../git/objects.ts';
import { accountOf } from '../state/commits.ts';
import type { Model } from '../state/model.ts';
import { userShape } from '../state/shapes.ts';

const MOST_PATCH_LINES = 20_000;
const MOST_PATCH_BYTES = 500_000;

function range(start: number, lines: number): string {
  return lines === 1 ? `${start}` : `${lines === 0 ? start - 1 : start},${lines}`;
}

/** A binary file has none, and neither has a very large change. */
function patchOf({ store }: Git, file: ChangedFile): string | undefined {
  const [before, after] = [textOf(store, file.before), textOf(store, file.after)];
  if (before === undefined || after === undefined || before === after) return undefined;
  const lines = structuredPatch('', '', before, after, '', '', { context: 3 }).hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  const patch = lines.join('\n');
  return lines.length > MOST_PATCH_LINES || patch.length > MOST_PATCH_BYTES ? undefined : patch;
}

export function fileShape(git: Git, file: ChangedFile): object {
  const { additions, deletions } = countLines(git.store, file);
  return {
    sha: (file.after ?? file.before)?.oid,
    status: file.status,
    filename: file.path,
    previous_filename: file.previous,
    additions,
    deletions,
    changes: additions + deletions,
    patch: patchOf(git, file),
  };
}

/** The commit as git has it. */
export function gitCommitShape(model: Model, git: Git, oid: string): object {
  const { signature, ...content } = git.read(oid);
  const { author, committer, message, tree, parents } = content;
  const verified = model.verified.has(oid);
  const verification =
    signature === undefined
      ? { verified, reason: 'unsigned' }
      : { verified, reason: verified ? 'valid' : 'unknown_key', signature, payload: commitText(content) };
  const links = { tree: { sha: tree }, parents: parents.map((sha) => ({ sha })) };
  return { sha: oid, author, committer, message, ...links, verification };
}

/** The commit with the accounts that GitHub connects to it. */
export function commitShape(model: Model, git: Git, oid: string): object {
  const { author, committer, parents } = git.read(oid);
  function account(identity: Identity): object | null {
    const known = accountOf(model, identity);
    return known ? userShape(known) : null;
  }
  return {
    sha: oid,
    commit: gitCommitShape(model, git, oid),
    author: account(author),
    committer: account(committer),
    parents: parents.map((sha) => ({ sha })),
  };
}

export function blobShape(git: Git, oid: string): object {
  const bytes = git.store.get('blob', oid).read();
  const content = bytes.toString('base64').replace(/.{1,60}/g, '$&\n');
  return { sha: oid, size: bytes.length, encoding: 'base64', content };
}
