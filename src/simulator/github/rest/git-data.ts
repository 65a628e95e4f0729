import { found, notSimulated, Refusal } from '../errors.ts';
import { checkedPath, type Git } from '../git/git.ts';
import { EMPTY_TREE, type Identity, MODES, typeOfMode } from '../git/objects.ts';
import { type Edit, editTree, entryAt } from '../git/trees.ts';
import { createRef, deleteRef, updateRef } from '../state/bot-refs.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import type { Branch, Repository } from '../state/repository.ts';
import { blobShape, gitCommitShape } from './git-shapes.ts';
import type { RestRequest, Routes } from './route.ts';

const MOST_TREE_ENTRIES = 100_000;
const MOST_TREE_BYTES = 7_000_000;

type NewEntry = { path?: string; mode?: string; sha?: string | null; content?: string };
type Person = Omit<Identity, 'date'> & { date?: string };
type NewCommit = { message: string; tree: string; parents?: string[]; author?: Person; committer?: Person };

function isA(git: Git, type: string, oid: string): boolean {
  return git.store.find(oid)?.type === type;
}

function getBlob(_model: Model, { repository: { git }, path: { file_sha: sha } }: RestRequest): object {
  if (!/^[0-9a-f]{40}$/.test(sha)) throw new Refusal(422, 'The sha parameter must be 40 hexadecimal characters');
  return blobShape(git, found(isA(git, 'blob', sha) ? sha : undefined, `blob ${sha}`));
}

function createBlob(model: Model, { body }: RestRequest<{ content: string; encoding?: string }>): object {
  model.permit(model.bot, 'contents');
  const { content, encoding = 'utf-8' } = body;
  if (encoding !== 'utf-8' && encoding !== 'base64') throw new Refusal(422, 'encoding must be utf-8 or base64');
  return { sha: model.git.store.putBlob(Buffer.from(content, encoding)) };
}

function* walk(git: Git, tree: string, prefix: string, isRecursive: boolean): Generator<object> {
  for (const { name, mode, oid: sha } of git.store.get('tree', tree).entries) {
    const type = typeOfMode(mode);
    const size = type === 'blob' ? git.store.get('blob', sha).size : undefined;
    yield { path: prefix + name, mode: mode.padStart(6, '0'), type, sha, size };
    if (isRecursive && type === 'tree') yield* walk(git, sha, `${prefix}${name}/`, true);
  }
}

function treeShape(git: Git, sha: string, isRecursive: boolean): object {
  const tree: object[] = [];
  let bytes = 0;
  for (const entry of walk(git, sha, '', isRecursive)) {
    bytes += JSON.stringify(entry).length;
    if (tree.length === MOST_TREE_ENTRIES || bytes > MOST_TREE_BYTES) return { sha, tree, truncated: true };
    tree.push(entry);
  }
  return { sha, tree, truncated: false };
}

function findTree(repository: Repository, written: string): string | undefined {
  const oid = repository.lookUp(written.includes(':') ? written : `${written}:`);
  return oid !== undefined && isA(repository.git, 'tree', oid) ? oid : undefined;
}

function getTree(_model: Model, { repository, path, query }: RestRequest): object {
  return treeShape(
    repository.git,
    found(findTree(repository, path.tree_sha), `tree ${path.tree_sha}`),
    query.has('recursive'),
  );
}

function editOf(git: Git, base: string, { path = '', mode: written, sha, content }: NewEntry): Edit {
  if (written === undefined) throw new Refusal(422, 'Must supply a valid tree.mode');
  if ((sha === undefined) === (content === undefined))
    throw new Refusal(422, 'Must supply either tree.sha or tree.content');
  if (sha === null) {
    if (!entryAt(git.store, base, path)) throw new Refusal(422, 'GitRPC::BadObjectState');
    return [checkedPath(path), undefined];
  }
  const [mode, oid] = [written.replace(/^0/, ''), sha ?? git.store.putBlob(content ?? '')];
  if (mode !== MODES.submodule && !isA(git, typeOfMode(mode), oid)) {
    throw new Refusal(422, `tree.sha ${oid} is not a valid ${typeOfMode(mode)}`);
  }
  return [checkedPath(path), { mode, oid }];
}

/** Without `base_tree`, the tree holds nothing but these entries. */
function createTree(model: Model, { body }: RestRequest<{ base_tree?: string; tree: NewEntry[] }>): object {
  const { git, repository } = model;
  model.permit(model.bot, 'contents');
  const base = body.base_tree === undefined ? EMPTY_TREE : findTree(repository, body.base_tree);
  if (base === undefined) throw new Refusal(422, 'base_tree is not a valid tree oid');
  const edits = body.tree.map((entry) => editOf(git, base, entry));
  return treeShape(git, editTree(git.store, base, edits), false);
}

function getCommit(model: Model, { repository: { git }, path: { commit_sha: sha } }: RestRequest): object {
  return gitCommitShape(model, git, found(isA(git, 'commit', sha) ? sha : undefined, `commit ${sha}`));
}

function createCommit(model: Model, { body }: RestRequest<NewCommit>): object {
  const { git, bot } = model;
  const { message, tree, parents = [] } = body;
  model.permit(bot, 'contents');
  if (!isA(git, 'tree', tree)) throw new Refusal(422, 'Tree SHA does not exist');
  if (!parents.every((oid) => isA(git, 'commit', oid))) throw new Refusal(422, 'Parent SHA does not exist');
  const [author = model.identity(bot), committer] = [body.author, body.committer].map(
    (person) => person && { ...person, date: model.identity(bot, person.date).date },
  );
  return gitCommitShape(model, git, git.commit({ parents, tree, message, author, committer }));
}

function refShape(repository: Repository, ref: string): object {
  const sha = found(repository.refs().get(ref) ?? repository.hiddenRefs.get(ref), `ref ${ref}`);
  const node_id = nodeId('Ref', `${repository.fullName}:${ref}`);
  return { ref, node_id, object: { sha, type: repository.git.store.find(sha)?.type } };
}

function branchAt({ repository, path }: RestRequest): Branch {
  if (path.ref.startsWith('tags/')) notSimulated('changing a tag');
  const branch = path.ref.startsWith('heads/') ? repository.branches.get(path.ref.slice('heads/'.length)) : undefined;
  if (!branch) throw new Refusal(422, 'Reference does not exist');
  return branch;
}

function addRef(model: Model, { body }: RestRequest<{ ref: string; sha: string }>): object {
  createRef(model, body.ref, body.sha);
  return refShape(model.repository, body.ref);
}

function moveRef(model: Model, request: RestRequest<{ sha: string; force?: boolean }>): object {
  updateRef(model, branchAt(request), request.body.sha, request.body.force ?? false);
  return refShape(model.repository, `refs/${request.path.ref}`);
}

function matchingRefs(_model: Model, { repository, path }: RestRequest): object[] {
  const names = [...repository.refs().keys()].filter((name) => name.startsWith(`refs/${path.ref}`));
  return names.sort().map((name) => refShape(repository, name));
}

export const GIT_DATA_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/git/blobs/{file_sha}': { answer: getBlob, anywhere: true },
  'POST /repos/{owner}/{repo}/git/blobs': { answer: createBlob, status: 201, accepts: ['content', 'encoding'] },
  'GET /repos/{owner}/{repo}/git/trees/{tree_sha}': { answer: getTree, accepts: ['recursive'], anywhere: true },
  'POST /repos/{owner}/{repo}/git/trees': { answer: createTree, status: 201, accepts: ['base_tree', 'tree'] },
  'GET /repos/{owner}/{repo}/git/commits/{commit_sha}': { answer: getCommit, anywhere: true },
  'POST /repos/{owner}/{repo}/git/commits': {
    answer: createCommit,
    status: 201,
    accepts: ['message', 'tree', 'parents', 'author', 'committer'],
  },
  'GET /repos/{owner}/{repo}/git/ref/{ref}': {
    answer: (_model, { repository, path }) => refShape(repository, `refs/${path.ref}`),
    anywhere: true,
  },
  'GET /repos/{owner}/{repo}/git/matching-refs/{ref}': { answer: matchingRefs, anywhere: true },
  'POST /repos/{owner}/{repo}/git/refs': { answer: addRef, status: 201, accepts: ['ref', 'sha'] },
  'PATCH /repos/{owner}/{repo}/git/refs/{ref}': { answer: moveRef, accepts: ['sha', 'force'] },
  'DELETE /repos/{owner}/{repo}/git/refs/{ref}': {
    answer: (model, request) => deleteRef(model, branchAt(request)),
    status: 204,
  },
};
