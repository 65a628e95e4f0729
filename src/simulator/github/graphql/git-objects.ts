import { found } from '../errors.ts';
import { isBinary } from '../git/changed-files.ts';
import { commitText, type Identity, type Leaf, typeOfMode } from '../git/objects.ts';
import { accountOf, type HistoryFilter, history } from '../state/commits.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import type { Repository } from '../state/repository.ts';
import { WEB } from '../state/shapes.ts';
import { checkFields } from './checks.ts';
import { connection, Field, listing, page } from './fields.ts';
import { user } from './people.ts';

// Undocumented; measured in https://github.com/sveltia/sveltia-cms/issues/950. REST serves larger blobs whole.
const MOST_TEXT_BYTES = 512_000;
const LONGEST_HEADLINE = 72;

function gitActor(model: Model, identity: Identity): object {
  return { ...identity, user: () => user(accountOf(model, identity)) };
}

function entryObject(model: Model, repository: Repository, path: string, { mode, oid }: Leaf): object {
  const type = typeOfMode(mode);
  return {
    name: path.slice(path.lastIndexOf('/') + 1),
    path,
    type,
    oid,
    mode: Number.parseInt(mode, 8),
    size: () => (type === 'blob' ? repository.git.store.get('blob', oid).size : 0),
    object: () => (type === 'commit' ? null : gitObject(model, repository, oid, path)),
  };
}

function signatureObject(model: Model, repository: Repository, oid: string): object | null {
  const { signature, ...content } = repository.git.read(oid);
  if (signature === undefined) return null;
  const isValid = model.verified.has(oid);
  return {
    __typename: signature.includes('SSH SIGNATURE') ? 'SshSignature' : 'GpgSignature',
    signature,
    payload: commitText(content),
    email: content.committer.email,
    isValid,
    state: isValid ? 'VALID' : 'UNKNOWN_KEY',
    signer: isValid ? user(accountOf(model, content.committer)) : null,
    wasSignedByGitHub: false,
  };
}

export function commitObject(model: Model, repository: Repository, oid: string): object {
  const { git } = repository;
  const { tree, parents, author, committer, message } = git.read(oid);
  const [subject = '', ...body] = message.split('\n');
  const toCommit = (other: string): object => commitObject(model, repository, other);
  return {
    __typename: 'Commit',
    id: () => nodeId('Commit', `${repository.fullName}:${oid}`),
    oid,
    abbreviatedOid: oid.slice(0, 7),
    url: `${WEB}/${repository.fullName}/commit/${oid}`,
    message,
    // GitHub cuts a long subject short here; only `message` has all of it.
    messageHeadline: subject.length > LONGEST_HEADLINE ? `${subject.slice(0, LONGEST_HEADLINE - 3)}…` : subject,
    messageBody: () => body.join('\n').trim(),
    authoredDate: author.date,
    committedDate: committer.date,
    pushedDate: null,
    author: () => gitActor(model, author),
    committer: () => gitActor(model, committer),
    signature: () => signatureObject(model, repository, oid),
    tree: () => gitObject(model, repository, tree),
    parents: connection(() => parents, toCommit),
    changedFilesIfAvailable: () => git.changes(parents[0], oid).length,
    history: listing<HistoryFilter>(['path', 'since', 'until'], (args) =>
      page(history(git, oid, args), args, toCommit),
    ),
    file: new Field<{ path: string }>(['path'], ({ path }) =>
      entryObject(model, repository, path, found(git.entry(oid, path), `file for the path "${path}"`)),
    ),
    ...checkFields(model, oid),
  };
}

function blobObject(oid: string, size: number, read: () => Buffer): object {
  return {
    __typename: 'Blob',
    oid,
    byteSize: size,
    isBinary: () => isBinary(read()),
    isTruncated: () => size > MOST_TEXT_BYTES && !isBinary(read()),
    text(): string | null {
      const bytes = read();
      return isBinary(bytes) ? null : bytes.toString('utf8', 0, MOST_TEXT_BYTES);
    },
  };
}

/** `path` is where a tree was found, which its entries' paths start with. */
export function gitObject(model: Model, repository: Repository, oid?: string, path: string = ''): object | null {
  const object = oid === undefined ? undefined : repository.git.store.find(oid);
  if (!object || oid === undefined) return null;
  switch (object.type) {
    case 'commit':
      return commitObject(model, repository, oid);
    case 'blob':
      return blobObject(oid, object.size, object.read);
    case 'tag': {
      const { name, message, tagger, target } = object;
      const links = { tagger: gitActor(model, tagger), target: () => commitObject(model, repository, target) };
      return { __typename: 'Tag', oid, name, message, ...links };
    }
    case 'tree': {
      const prefix = path.replace(/(?<=[^/])$/, '/');
      const entries = (): object[] =>
        object.entries.map((entry) => entryObject(model, repository, prefix + entry.name, entry));
      return { __typename: 'Tree', oid, entries };
    }
  }
}
