import { setImmediate as nextTurn } from 'node:timers/promises';
import * as z from 'zod';
import type { FilePatch, History } from '../../facts/history.ts';
import { memo } from '../../support/memo.ts';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { readMergeBase } from './lineage.ts';

type Question = { branch: string; commit: string } | { expression: string };

/** A comparison is real work for GitHub; `Batches` asks for fewer if it times out. */
const BATCH_SIZE = 150;
const MOST_PATHS_COMPARED = 10;

const answer = z
  .object({
    compare: z.object({ aheadBy: z.number() }).nullish(),
    oid: z.string().optional(),
    changedFilesIfAvailable: z.number().nullish(),
    parents: z.object({ nodes: z.array(z.object({ oid: z.string() })) }).optional(),
  })
  .nullable();
type Answer = z.infer<typeof answer>;

const OBJECT = '{ oid ... on Commit { changedFilesIfAvailable parents(first: 1) { nodes { oid } } } }';

function callFor(questions: readonly Question[]): Call {
  const parameters: Record<string, string> = {};
  function variable(value: string): string {
    const name = `v${Object.keys(parameters).length}`;
    parameters[name] = value;
    return `$${name}`;
  }
  function select(question: Question): string {
    if ('expression' in question) {
      return `object(expression: ${variable(question.expression)}) ${question.expression.includes(':') ? '{ oid }' : OBJECT}`;
    }
    const [branch, commit] = [`refs/heads/${question.branch}`, question.commit].map(variable);
    return `ref(qualifiedName: ${branch}) { compare(headRef: ${commit}) { aheadBy } }`;
  }
  const fields = questions.map((question, index) => `${aliasOf(index)}: ${select(question)}`);
  const declared = Object.keys(parameters).map((name) => `$${name}: String!`);
  return {
    doing: 'compare commits',
    request: inRepository(declared, fields.join('\n')),
    parameters,
  };
}

/** Whatever is asked side by side shares a query, and requests go one at a time. */
export class RemoteHistory implements History {
  readonly #client: GitHubClient;
  readonly #batches: Batches<Question, Answer>;
  readonly #branches: Map<string, Promise<string[]>> = new Map();
  #gathering: { questions: Question[]; answers: Promise<Map<Question, Answer | Error>> } | undefined;
  #idle: Promise<unknown> = Promise.resolve();

  constructor(client: GitHubClient) {
    this.#client = client;
    this.#batches = new Batches(client, { call: callFor, shape: answer }, BATCH_SIZE);
  }

  /** GraphQL matches anywhere in a name, which would bring in every `backport-1-to-release-…`. */
  branchesStartingWith(prefix: string): Promise<string[]> {
    const call = {
      doing: `list the branches ${prefix}*`,
      request: 'GET /repos/{owner}/{repo}/git/matching-refs/{ref}',
      parameters: { ref: `heads/${prefix}` },
    };
    return memo(this.#branches, prefix, async () => {
      try {
        const refs = await this.#client.get(call, z.array(z.object({ ref: z.string() })));
        return refs.map(({ ref }) => ref.slice('refs/heads/'.length));
      } catch (error) {
        this.#branches.delete(prefix);
        throw error;
      }
    });
  }

  /** The id that a branch, a tag or another revision stands for. That of an annotated tag serves as its commit's. */
  async commitNamed(revision: string): Promise<string | undefined> {
    return revision.includes(':') ? undefined : (await this.#ask({ expression: revision }))?.oid;
  }

  async commitsBeyond(branch: string, commit: string): Promise<number | undefined> {
    return (await this.#ask({ branch, commit }))?.compare?.aheadBy;
  }

  /** Most backports start from the same files as their originals and leave the same, which object ids show. */
  async isSameChange(commit: string, other: string, paths: readonly string[]): Promise<boolean> {
    if (paths.length > MOST_PATHS_COMPARED) return false;
    const [one, two] = await Promise.all([commit, other].map((each) => this.#changeOf(each, paths)));
    return one !== undefined && one === two;
  }

  async patchOf(commit: string): Promise<FilePatch[]> {
    const call = {
      doing: `read commit ${commit.slice(0, 7)}`,
      request: 'GET /repos/{owner}/{repo}/commits/{ref}',
      parameters: { ref: commit },
    };
    const file = z.object({ filename: z.string(), sha: z.string().nullish(), patch: z.string().optional() });
    const { files } = await this.#inTurn(() => this.#client.get(call, z.object({ files: z.array(file) })));
    return files.map(({ filename, sha, patch }) => ({
      path: filename,
      // GitHub sends no patch for a binary or very large file.
      lines: patch?.split('\n').filter((line) => /^[+-]/.test(line)) ?? [`+(contents ${sha})`],
    }));
  }

  mergeBase(base: string, head: string): Promise<string> {
    return this.#inTurn(() => readMergeBase(this.#client, base, head));
  }

  /** Each changed path with its ids before and after. Undefined if the commit changes other paths too. */
  async #changeOf(commit: string, paths: readonly string[]): Promise<string | undefined> {
    const details = await this.#ask({ expression: commit });
    const parent = details?.parents?.nodes[0]?.oid;
    if (!parent) return undefined;
    const sides = await Promise.all(
      paths.map(async (path) => {
        const found = await Promise.all([parent, commit].map((at) => this.#ask({ expression: `${at}:${path}` })));
        return { path, before: found[0]?.oid, after: found[1]?.oid };
      }),
    );
    const changed = sides.filter(({ before, after }) => before !== after);
    return changed.length === details.changedFilesIfAvailable ? JSON.stringify(changed) : undefined;
  }

  async #ask(question: Question): Promise<Answer | undefined> {
    if (!this.#gathering) {
      const questions: Question[] = [];
      const answers = this.#inTurn(async () => {
        await nextTurn();
        this.#gathering = undefined;
        return this.#batches.read(questions);
      });
      this.#gathering = { questions, answers };
    }
    this.#gathering.questions.push(question);
    const found = (await this.#gathering.answers).get(question);
    if (!(found instanceof Error)) return found;
    if (failedWith(found, 'not-found')) return undefined;
    throw found;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#idle.then(work);
    this.#idle = Promise.allSettled([result]).then(() => undefined);
    return result;
  }
}
