import { z } from 'zod';
import { decodeText } from '../decode-text.ts';
import { type EntryKind, LARGEST_FILE, NotFetched, type Tree, UnreadableFile, type Wanted } from '../ownership/tree.ts';
import type { GitHubClient } from './client.ts';

const BATCH_SIZE = 50;
const SYMLINK_MODE = 0o120000;

const gitObject = z
  .object({
    oid: z.string().optional(),
    byteSize: z.number().optional(),
    text: z.string().nullish(),
    isTruncated: z.boolean().optional(),
    entries: z.array(z.object({ name: z.string(), type: z.string(), mode: z.number() })).optional(),
  })
  .nullable();
type GitObject = z.infer<typeof gitObject>;

const SELECTIONS: Record<Wanted['kind'], string> = {
  file: '... on Blob { oid byteSize text isTruncated }',
  directory: '... on Tree { entries { name type mode } }',
};

function kindOf(entry: { type: string; mode: number }): EntryKind {
  if (entry.type === 'tree') return 'directory';
  if (entry.type === 'commit') return 'submodule';
  return entry.mode === SYMLINK_MODE ? 'symlink' : 'file';
}

function keyOf({ kind, path }: Wanted): string {
  return `${kind}:${path}`;
}

/** One commit of the repository, fetched a batch of files at a time. */
export class RemoteTree implements Tree {
  readonly #client: GitHubClient;
  readonly #commit: string;
  readonly #objects: Map<string, GitObject> = new Map();

  constructor(client: GitHubClient, commit: string) {
    this.#client = client;
    this.#commit = commit;
  }

  read(path: string): string | undefined {
    const blob = this.#held({ kind: 'file', path });
    if (blob?.text === undefined) return undefined;
    if (blob.isTruncated) throw new UnreadableFile(`${path} is larger than 16 MiB`);
    if (blob.text === null) throw new UnreadableFile(`${path} is not UTF-8 text; save it as UTF-8`);
    return blob.text.replace(/^\uFEFF/, '');
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    const entries = this.#held({ kind: 'directory', path: directory })?.entries;
    return entries && new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
  }

  async fetch(wanted: readonly Wanted[]): Promise<void> {
    const missing = [...new Map(wanted.map((item) => [keyOf(item), item]))].filter(([key]) => !this.#objects.has(key));
    for (let start = 0; start < missing.length; start += BATCH_SIZE) {
      await this.#fetchBatch(missing.slice(start, start + BATCH_SIZE).map(([, item]) => item));
    }
  }

  async #fetchBatch(batch: Wanted[]): Promise<void> {
    // Paths come from pull requests, so they travel as variables and never as query text.
    const variables = batch.map((_, index) => `$e${index}: String!`).join(', ');
    const fields = batch.map(({ kind }, index) => `e${index}: object(expression: $e${index}) { ${SELECTIONS[kind]} }`);
    const { repository } = await this.#client.query(
      {
        doing: `read files at ${this.#commit.slice(0, 7)}`,
        request: `query($owner: String!, $name: String!, ${variables}) {
          repository(owner: $owner, name: $name) { ${fields.join('\n')} }
        }`,
        parameters: Object.fromEntries(batch.map(({ path }, index) => [`e${index}`, `${this.#commit}:${path}`])),
      },
      z.object({ repository: z.object(Object.fromEntries(batch.map((_, index) => [`e${index}`, gitObject]))) }),
    );
    for (const [index, item] of batch.entries()) {
      this.#objects.set(keyOf(item), await this.#whole(repository[`e${index}`] ?? null, item.path));
    }
  }

  /** GraphQL cuts text at about 500 kB, which nixpkgs' maintainer list exceeds; REST sends all of it. */
  async #whole(object: GitObject, path: string): Promise<GitObject> {
    if (!object?.isTruncated || (object.byteSize ?? 0) > LARGEST_FILE) return object;
    const { content } = await this.#client.get(
      {
        doing: `read ${path}`,
        request: 'GET /repos/{owner}/{repo}/git/blobs/{file_sha}',
        parameters: { file_sha: object.oid },
      },
      z.object({ content: z.string(), encoding: z.literal('base64') }),
    );
    return { text: decodeText(Buffer.from(content, 'base64')) };
  }

  #held(wanted: Wanted): GitObject {
    const object = this.#objects.get(keyOf(wanted));
    if (object === undefined) throw new NotFetched(wanted);
    return object;
  }
}
