import * as z from 'zod';
import { decodeText } from '../../support/decode-text.ts';
import { proxiedFetch } from '../../support/proxy.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith, GitHubError } from '../client/errors.ts';
import { unzip } from './unzip.ts';

export interface WorkflowRun {
  id: number;
  event: string;
  succeeded: boolean;
  createdAt: number;
}

export interface Artifact {
  id: number;
  name: string;
  size: number;
}

const LARGEST_ARCHIVE = 32 * 2 ** 20;
const LARGEST_CONTENT = 64 * 2 ** 20;
const DOWNLOAD_TIMEOUT_MS = 120_000;
const RUNS_LISTED = 10;

const runList = z.object({
  workflow_runs: z.array(
    z.object({
      id: z.number(),
      head_sha: z.string(),
      event: z.string(),
      conclusion: z.string().nullable(),
      created_at: z.string(),
    }),
  ),
});

const artifactList = z.object({
  artifacts: z.array(z.object({ id: z.number(), name: z.string(), expired: z.boolean(), size_in_bytes: z.number() })),
});

/** The runs of one workflow file at exactly this commit, newest first. */
export async function findRuns(client: GitHubClient, workflow: string, commit: string): Promise<WorkflowRun[]> {
  const { workflow_runs: runs } = await client.get(
    {
      doing: `list the runs of ${workflow}`,
      request: 'GET /repos/{owner}/{repo}/actions/workflows/{workflow_id}/runs',
      parameters: { workflow_id: workflow, head_sha: commit, exclude_pull_requests: true, per_page: RUNS_LISTED },
    },
    runList,
  );
  return runs
    .filter((run) => run.head_sha === commit)
    .map(({ id, event, conclusion, created_at }) => ({
      id,
      event,
      succeeded: conclusion === 'success',
      createdAt: Date.parse(created_at),
    }))
    .sort((one, other) => other.id - one.id);
}

/** Undefined when the run has none of that name, or it has expired. */
export async function findArtifact(client: GitHubClient, run: number, name: string): Promise<Artifact | undefined> {
  const { artifacts } = await client.get(
    {
      doing: `list the artifacts of run ${run}`,
      request: 'GET /repos/{owner}/{repo}/actions/runs/{run_id}/artifacts',
      parameters: { run_id: run, name },
    },
    artifactList,
  );
  const [newest] = artifacts.filter((each) => each.name === name && !each.expired).sort((a, b) => b.id - a.id);
  return newest && { id: newest.id, name, size: newest.size_in_bytes };
}

/** The newest commits of a branch, or from a commit back. None where there is no such branch. */
export async function recentCommits(client: GitHubClient, from: string, count: number): Promise<string[]> {
  try {
    const commits = await client.get(
      {
        doing: `list the commits of ${from}`,
        request: 'GET /repos/{owner}/{repo}/commits',
        parameters: { sha: from, per_page: count },
      },
      z.array(z.object({ sha: z.string() })),
    );
    return commits.map(({ sha }) => sha);
  } catch (error) {
    if (failedWith(error, 'not-found')) return [];
    throw error;
  }
}

export function unusableArtifact(name: string, cause: unknown): GitHubError {
  const why = cause instanceof Error ? cause.message : String(cause);
  return new GitHubError('rejected', `The artifact "${name}" cannot be used: ${why.slice(0, 300)}.`);
}

/** The address is signed and on another host, so it is fetched with no token and never shown. */
async function fetchArchive(address: string, name: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let cause = 'its storage did not answer';
  try {
    const response = await proxiedFetch(address, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    if (!response.ok || !response.body) {
      cause = `HTTP ${response.status}`;
      await response.body?.cancel();
      throw new Error(cause);
    }
    for await (const chunk of response.body) {
      size += chunk.length;
      if (size > LARGEST_ARCHIVE) break;
      chunks.push(chunk);
    }
  } catch {
    throw new GitHubError('transient', `Could not download the artifact "${name}": ${cause}.`);
  }
  if (size > LARGEST_ARCHIVE) throw unusableArtifact(name, 'it is larger than 32 MiB');
  return Buffer.concat(chunks);
}

/** Those of the named files that the artifact holds. Nothing is written to disk. */
export async function downloadArtifact(
  client: GitHubClient,
  { id, name, size }: Artifact,
  files: readonly string[],
): Promise<Map<string, string>> {
  if (size > LARGEST_ARCHIVE) throw unusableArtifact(name, 'it is larger than 32 MiB');
  const address = await client.locate({
    doing: `download the artifact "${name}"`,
    request: 'GET /repos/{owner}/{repo}/actions/artifacts/{artifact_id}/{archive_format}',
    parameters: { artifact_id: id, archive_format: 'zip' },
  });
  const archive = await fetchArchive(address, name);
  try {
    const unpacked = await unzip(archive, files, LARGEST_CONTENT);
    return new Map([...unpacked].map(([file, bytes]) => [file, decodeText(bytes)]));
  } catch (error) {
    throw unusableArtifact(name, error);
  }
}
