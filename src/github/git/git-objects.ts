import { setImmediate as nextTurn } from 'node:timers/promises';
import * as z from 'zod';
import type { ReadingAllowance } from '../../map/allowance.ts';
import { type EntryKind, LARGEST_FILE, type Wanted } from '../../map/tree.ts';
import { decodeText } from '../../support/decode-text.ts';
import { memo } from '../../support/memo.ts';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';

export interface RepositoryName {
  owner: string;
  name: string;
}

export interface Address extends Wanted {
  /** A commit, or `HEAD` for the default branch. */
  commit: string;
}

export interface Directory {
  entries: ReadonlyMap<string, EntryKind>;
  /** By name, each entry's mode and object id: equal exactly where the entries are. */
  ids: ReadonlyMap<string, string>;
}

/** Null for what does not exist. */
export type GitObject = { text: string } | { unreadable: string } | Directory | null;

/** A file or directory that may be wanted soon. It is never worth a request of its own. */
export interface Guess {
  address: Address;
  isStillWanted(): boolean;
  take(object: GitObject): void;
}

interface Order {
  address: Address;
  allowance: ReadingAllowance | undefined;
  resolve(object: Promise<GitObject>): void;
  reject(error: unknown): void;
}

const BATCH_SIZE = 300;
const SYMLINK_MODE = 0o120000;
const LARGE_TEXTS_KEPT = 8;
/** Nix, manifests and owners files. An image is not worth a request. */
const PARSED_FILE = /\.(nix|json|ya?ml|toml|py|sh|txt)$|(^|\/)\.?[^./]+$/i;

export const BLOB_FIELDS = '... on Blob { oid byteSize text isTruncated }';
const SELECTIONS: Record<Wanted['kind'], string> = {
  file: BLOB_FIELDS,
  directory: '... on Tree { entries { name type mode oid } }',
};

export const rawObject = z
  .object({
    oid: z.string().optional(),
    byteSize: z.number().optional(),
    text: z.string().nullish(),
    isTruncated: z.boolean().optional(),
    entries: z.array(z.object({ name: z.string(), type: z.string(), mode: z.number(), oid: z.string() })).optional(),
  })
  .nullable();
export type RawObject = z.infer<typeof rawObject>;

function kindOf(entry: { type: string; mode: number }): EntryKind {
  if (entry.type === 'tree') return 'directory';
  if (entry.type === 'commit') return 'submodule';
  return entry.mode === SYMLINK_MODE ? 'symlink' : 'file';
}

/**
 * GraphQL cuts text at about 500 kB, which nixpkgs' maintainer list exceeds, and gives none for what it takes for
 * binary, as it may UTF-16. REST sends the bytes.
 */
function needsBytes(raw: RawObject, path: string): boolean {
  return raw?.text === null ? PARSED_FILE.test(path) && (raw.byteSize ?? 0) % 2 === 0 : raw?.isTruncated === true;
}

function keyOf({ kind, commit, path }: Address): string {
  return `${kind} ${commit}:${path}`;
}

function isStillAllowed({ allowance, reject }: Order): boolean {
  try {
    allowance?.check();
    return true;
  } catch (error) {
    reject(error);
    return false;
  }
}

function callFor(addresses: readonly Address[], repository: RepositoryName): Call {
  // Paths come from pull requests, so they travel as variables and never as query text.
  const variables = addresses.map((_, index) => `$${aliasOf(index)}: String!`);
  const fields = addresses.map(
    ({ kind }, index) => `${aliasOf(index)}: object(expression: $${aliasOf(index)}) { ${SELECTIONS[kind]} }`,
  );
  const expressions = addresses.map(({ commit, path }, index) => [aliasOf(index), `${commit}:${path}`]);
  return {
    doing: `read ${addresses.length === 1 ? addresses[0]?.path : 'files'} at ${addresses[0]?.commit.slice(0, 7)}`,
    request: inRepository(variables, fields.join('\n')),
    parameters: { owner: repository.owner, name: repository.name, ...Object.fromEntries(expressions) },
  };
}

/** Fetches files and directories of one repository. Whatever is asked for side by side, at any commit, shares a query. */
export class GitObjects {
  readonly #client: GitHubClient;
  readonly #repository: RepositoryName;
  readonly #batches: Batches<Address, RawObject>;
  readonly #largeTexts: Map<string, Promise<string>> = new Map();
  /** Guessed files that came cut short. Should one be wanted, REST is asked at once. */
  readonly #cutShort: Map<string, RawObject> = new Map();
  #gathering: Order[] | undefined;
  #guesses: Map<string, Guess> = new Map();
  #leftOver: Guess[] = [];
  #idle: Promise<unknown> = Promise.resolve();

  constructor(client: GitHubClient, repository: RepositoryName) {
    this.#client = client;
    this.#repository = repository;
    const query = { call: (addresses: readonly Address[]): Call => callFor(addresses, repository), shape: rawObject };
    this.#batches = new Batches(client, query, BATCH_SIZE);
  }

  async load(address: Address, allowance?: ReadingAllowance): Promise<GitObject> {
    const cutShort = this.#cutShort.get(keyOf(address));
    if (cutShort) return this.complete(cutShort, address.path, allowance);
    this.#gathering ??= this.#gather();
    const orders = this.#gathering;
    return new Promise((resolve, reject) => void orders.push({ address, allowance, resolve, reject }));
  }

  /** It rides along with one of the next two batches if there is room, and is forgotten otherwise. */
  guess(guess: Guess): void {
    const key = keyOf(guess.address);
    if (!this.#cutShort.has(key)) this.#guesses.set(key, guess);
  }

  async complete(raw: RawObject, path: string, allowance?: ReadingAllowance): Promise<GitObject> {
    if (raw?.entries) {
      return {
        entries: new Map(raw.entries.map((entry) => [entry.name, kindOf(entry)])),
        ids: new Map(raw.entries.map(({ name, mode, oid }) => [name, `${mode} ${oid}`])),
      };
    }
    if (raw?.text === undefined) return null;
    if ((raw.byteSize ?? 0) > LARGEST_FILE) return { unreadable: `${path} is larger than 16 MiB` };
    const isApart = needsBytes(raw, path);
    if (isApart || raw.text !== null) allowance?.takeBytes(raw.byteSize ?? 0);
    if (isApart) allowance?.takeRequest();
    const text = isApart ? await this.#largeText(raw.oid ?? '', path) : raw.text;
    if (text === null || text.includes('\0')) return { unreadable: `${path} is not text; save it as UTF-8` };
    return { text: text.replace(/^\uFEFF/, '') };
  }

  /** One batch at a time: while it is on its way, the next one fills. */
  #gather(): Order[] {
    const orders: Order[] = [];
    this.#idle = this.#idle.then(async () => {
      await nextTurn();
      this.#gathering = undefined;
      await this.#serve(orders).catch((error: unknown) => {
        for (const { reject } of orders) reject(error);
      });
    });
    return orders;
  }

  /** A page at a time, so that what an allowance has no room for is neither asked for nor held. */
  async #serve(orders: readonly Order[]): Promise<void> {
    for (let start = 0; start < orders.length; start += BATCH_SIZE) {
      const page = orders.slice(start, start + BATCH_SIZE).filter(isStillAllowed);
      const addresses = page.map(({ address }) => address);
      const isLast = start + BATCH_SIZE >= orders.length;
      const answers = await (isLast ? this.#readWithGuesses(addresses) : this.#batches.read(addresses));
      for (const { address, allowance, resolve, reject } of page) {
        const answer = answers.get(address) ?? null;
        if (answer instanceof GitHubError) reject(answer);
        else resolve(this.complete(answer, address.path, allowance));
      }
    }
  }

  async #readWithGuesses(addresses: readonly Address[]): Promise<Map<Address, RawObject | GitHubError>> {
    const fresh = this.#guesses;
    const older = this.#leftOver.filter(({ address }) => !fresh.has(keyOf(address)));
    const open = [...fresh.values(), ...older].filter((guess) => guess.isStillWanted());
    const guesses = open.splice(0, this.#batches.roomAfter(addresses.length));
    this.#leftOver = open.filter(({ address }) => fresh.has(keyOf(address)));
    this.#guesses = new Map();
    const answers = await this.#batches.read([...addresses, ...guesses.map(({ address }) => address)]);
    for (const { address, take } of guesses) {
      const answer = answers.get(address);
      if (answer === undefined || answer instanceof GitHubError) continue;
      if (needsBytes(answer, address.path)) this.#cutShort.set(keyOf(address), { ...answer, text: answer?.text && '' });
      else take(await this.complete(answer, address.path));
    }
    return answers;
  }

  /** Kept by content, as the large files seldom differ between commits. */
  #largeText(oid: string, path: string): Promise<string> {
    const [oldest] = this.#largeTexts.keys();
    if (oldest !== undefined && this.#largeTexts.size > LARGE_TEXTS_KEPT) this.#largeTexts.delete(oldest);
    return memo(this.#largeTexts, oid, async () => {
      const { owner, name: repo } = this.#repository;
      const request = 'GET /repos/{owner}/{repo}/git/blobs/{file_sha}';
      const shape = z.object({ content: z.string(), encoding: z.literal('base64') });
      try {
        const call: Call = {
          doing: `read ${path}`,
          request,
          isLarge: true,
          parameters: { owner, repo, file_sha: oid },
        };
        return decodeText(Buffer.from((await this.#client.get(call, shape)).content, 'base64'));
      } catch (error) {
        this.#largeTexts.delete(oid);
        throw error;
      }
    });
  }
}

const stores = new WeakMap<GitHubClient, Map<string, GitObjects>>();

/** The one store for a repository, so that all its trees share batches. */
export function objectsOf(client: GitHubClient, repository: RepositoryName = client): GitObjects {
  const byName = stores.get(client) ?? new Map<string, GitObjects>();
  stores.set(client, byName);
  return memo(byName, `${repository.owner}/${repository.name}`, () => new GitObjects(client, repository));
}
