import * as z from 'zod';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { inRepository } from '../client/in-repository.ts';
import { PAGE_SIZE } from '../client/walk.ts';
import { time } from '../pulls/pull-schema.ts';
import type { Artifact, WorkflowRun } from './artifacts.ts';

// Finds the artifacts of many commits at once. What is not found here may still exist.

const COMMITS_AT_ONCE = 50;
/** A page that finds nothing is wasted, so no more are read than this for each artifact that is sought. */
const PAGES_EACH = 0.25;

export type Run = Omit<WorkflowRun, 'succeeded'>;

const SUITES = `checkSuites(last: ${PAGE_SIZE}) {
  pageInfo { hasPreviousPage } nodes { workflowRun { databaseId event createdAt workflow { resourcePath } } }
}`;
const run = z.object({
  databaseId: z.number(),
  event: z.string(),
  createdAt: time,
  workflow: z.object({ resourcePath: z.string() }),
});
const suites = z.object({
  checkSuites: z.object({
    pageInfo: z.object({ hasPreviousPage: z.boolean() }),
    nodes: z.array(z.object({ workflowRun: run.nullable() })),
  }),
});

function askForSuites(commits: readonly string[]): Call {
  const fields = commits.map((oid, index) => `${aliasOf(index)}: object(oid: ${JSON.stringify(oid)}) { ...Runs }`);
  return {
    doing: 'list the workflow runs of commits',
    request: `${inRepository([], fields.join('\n'))} fragment Runs on Commit { ${SUITES} }`,
  };
}

/** The runs of one workflow file at each commit, newest first. A commit is left out unless all of its runs were seen. */
export async function findRunsOfEach(
  client: GitHubClient,
  workflow: string,
  commits: readonly string[],
): Promise<Map<string, Run[]>> {
  // A workflow's name is free text, which any file can claim.
  const path = `/${client.owner}/${client.name}`.toLowerCase();
  function isWanted({ workflow: { resourcePath } }: z.infer<typeof run>): boolean {
    const [repository, rest] = [resourcePath.slice(0, path.length), resourcePath.slice(path.length)];
    return repository.toLowerCase() === path && rest === `/actions/workflows/${workflow}`;
  }
  const found = new Map<string, Run[]>();
  const batches = new Batches(client, { call: askForSuites, shape: suites }, COMMITS_AT_ONCE);
  for (const [commit, answer] of await batches.read([...new Set(commits)])) {
    if (answer instanceof Error || answer.checkSuites.pageInfo.hasPreviousPage) continue;
    const runs = answer.checkSuites.nodes.flatMap(({ workflowRun }) => workflowRun ?? []).filter(isWanted);
    runs.sort((one, other) => other.databaseId - one.databaseId);
    found.set(
      commit,
      runs.map(({ databaseId: id, event, createdAt }) => ({ id, event, createdAt })),
    );
  }
  return found;
}

const listing = z.object({
  artifacts: z.array(
    z.object({
      id: z.number(),
      name: z.string(),
      expired: z.boolean(),
      size_in_bytes: z.number(),
      created_at: time.nullable(),
      workflow_run: z.object({ id: z.number().optional() }).nullish(),
    }),
  ),
});

/**
 * The repository's artifacts of one name, read from the newest only as far as needed. Any run can upload one of that
 * name, a fork's too, so they are given out only by the id of a run that the caller has reason to trust.
 */
export class ArtifactListing {
  readonly name: string;
  /** What was uploaded later may be missing. */
  readonly asOf: number;
  readonly #client: GitHubClient;
  readonly #byRun: Map<number, Artifact> = new Map();
  #pages: number = 0;
  #sought: number = 0;
  /** When the last one listed was made. */
  #reached: number = Infinity;

  constructor(client: GitHubClient, name: string) {
    this.#client = client;
    this.name = name;
    this.asOf = client.githubTime;
  }

  ofRun(id: number): Artifact | undefined {
    return this.#byRun.get(id);
  }

  async seek(runs: readonly Run[]): Promise<void> {
    this.#sought += runs.length;
    const mayLieAhead = ({ id, createdAt }: Run): boolean => !this.#byRun.has(id) && createdAt <= this.#reached;
    while (this.#pages < this.#sought * PAGES_EACH && runs.some(mayLieAhead)) await this.#readPage();
  }

  async #readPage(): Promise<void> {
    // A listing that has failed is not asked for again.
    this.#reached = -Infinity;
    const { artifacts } = await this.#client.get(
      {
        doing: `list the artifacts named "${this.name}"`,
        request: 'GET /repos/{owner}/{repo}/actions/artifacts',
        parameters: { name: this.name, per_page: PAGE_SIZE, page: ++this.#pages },
      },
      listing,
    );
    for (const { id, name, expired, size_in_bytes: size, workflow_run: from } of artifacts) {
      // A run that was started again has one for each attempt.
      if (name === this.name && !expired && from?.id && id > (this.#byRun.get(from.id)?.id ?? 0))
        this.#byRun.set(from.id, { id, name, size });
    }
    if (artifacts.length === PAGE_SIZE) this.#reached = artifacts.at(-1)?.created_at ?? Infinity;
  }
}
