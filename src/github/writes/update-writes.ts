import * as z from 'zod';
import type { Call } from '../client/client.ts';

// Commits are made through the API, so that git never needs the token.

const NO_COMMIT = '0'.repeat(40);

export const createdObject = z.object({ sha: z.string() });
export const createdItem = z.object({ number: z.number() });

/** A file's text, the id of a blob, or null to delete it. */
export type TreeEntry = { path: string; mode: string } & ({ content: string } | { sha: string | null });

export function createBlob(path: string, content: Buffer): Call {
  return {
    doing: `upload ${path}`,
    request: 'POST /repos/{owner}/{repo}/git/blobs',
    parameters: { content: content.toString('base64'), encoding: 'base64' },
  };
}

export function createTree(base: string, entries: readonly TreeEntry[]): Call {
  return {
    doing: `change ${entries.length === 1 ? entries[0]?.path : `${entries.length} files`}`,
    request: 'POST /repos/{owner}/{repo}/git/trees',
    parameters: { base_tree: base, tree: entries.map((entry) => ({ ...entry, type: 'blob' })) },
  };
}

export function createCommit(parent: string, tree: string, message: string): Call {
  return {
    doing: `commit "${message.split('\n')[0]}"`,
    request: 'POST /repos/{owner}/{repo}/git/commits',
    parameters: { message, tree, parents: [parent] },
  };
}

/**
 * Creates (no `from`), replaces or deletes (no `to`) a branch, but only if it is still where it was seen: a commit
 * that someone pushes meanwhile is never lost.
 */
export function moveBranch(repositoryId: string, branch: string, from?: string, to?: string): Call {
  const update = { name: `refs/heads/${branch}`, beforeOid: from ?? NO_COMMIT, afterOid: to ?? NO_COMMIT, force: true };
  return {
    doing: `${from === undefined ? 'create' : to === undefined ? 'delete' : 'replace'} the branch ${branch}`,
    request: 'mutation($input: UpdateRefsInput!) { updateRefs(input: $input) { clientMutationId } }',
    parameters: { input: { repositoryId, refUpdates: [update] } },
  };
}

export interface PullText {
  title: string;
  body: string;
}

export function openPull(head: string, base: string, text: PullText): Call {
  return {
    doing: `open "${text.title}" against ${base}`,
    request: 'POST /repos/{owner}/{repo}/pulls',
    parameters: { head, base, ...text },
  };
}

export function rewordPull(number: number, text: PullText): Call {
  return {
    doing: `reword #${number} as "${text.title}"`,
    request: 'PATCH /repos/{owner}/{repo}/pulls/{pull_number}',
    parameters: { pull_number: number, ...text },
  };
}

/** In one write, so that no crash leaves it looking declined. */
export function withdrawPull(number: number, body: string): Call {
  return {
    doing: `close #${number}`,
    request: 'PATCH /repos/{owner}/{repo}/pulls/{pull_number}',
    parameters: { pull_number: number, body, state: 'closed' },
  };
}
