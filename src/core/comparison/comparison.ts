import type { Config } from '../../config/schema.ts';
import type { CiResult, Pull } from '../../facts/facts.ts';
import { ArtifactListing, findRunsOfEach, type Run } from '../../github/artifacts/artifact-listing.ts';
import {
  type Artifact,
  downloadArtifact,
  findArtifact,
  findRuns,
  unusableArtifact,
} from '../../github/artifacts/artifacts.ts';
import type { GitHubClient } from '../../github/client/client.ts';
import type { Session } from '../session.ts';
import { COMPARISON_FILES, parseComparison } from './parse-comparison.ts';
import type { Comparison } from './types.ts';

export type { Comparison };

// GitHub keeps a public repository's artifacts for 90 days at most.
const LONGEST_KEPT_MS = 90 * 24 * 3_600_000;

// Several callers ask about one pull request in a pass. A large answer goes when that snapshot does.
const read: WeakMap<Pull, Promise<Comparison | undefined>> = new WeakMap();
/** The newest run that counts, where a sweep has looked it up, and its artifact if that was listed. */
const located: WeakMap<Pull, { run: number; artifact: Artifact | undefined }> = new WeakMap();
const listings: WeakMap<GitHubClient, ArtifactListing> = new WeakMap();

/** The check that says an artifact is there to fetch. Costs no request. */
export function comparisonCheck({ comparison }: Config, pull: Pull, now: number): CiResult | undefined {
  if (!comparison.workflow) return undefined;
  const [latest] = pull.ciResults.filter(({ name }) => name === comparison.check).sort((a, b) => b.order - a.order);
  if (latest?.at !== undefined && now - latest.at > LONGEST_KEPT_MS) return undefined;
  // Two pull requests can share a head and differ in base; nixpkgs' status says which of them it is for.
  const meantFor = latest?.url?.match(/[?&]pr=(\d+)/)?.[1];
  return latest?.result === 'success' && (!meantFor || Number(meantFor) === pull.number) ? latest : undefined;
}

/** Of the workflow's runs at the head, those that compared it with its present base, on the event that is trusted. */
function runsThatCount({ comparison }: Config, pull: Pull, runs: readonly Run[]): Run[] {
  const retargetedAt = pull.timeline.findLast(({ kind }) => kind === 'base-changed')?.at ?? 0;
  return runs.filter(({ event, createdAt }) => event === comparison.event && createdAt >= retargetedAt);
}

/** Looks up in batches where these comparisons are, so that each then takes one request. */
export async function prepareComparisons({ client, config }: Session, pulls: readonly Pull[]): Promise<void> {
  const { workflow, name } = config.comparison;
  if (!workflow) return;
  const heads = pulls.map(({ head }) => head.commit);
  const runsAt = await findRunsOfEach(client, workflow, heads);
  const sought = pulls.flatMap((pull) => {
    const [run] = runsThatCount(config, pull, runsAt.get(pull.head.commit) ?? []);
    return run ? [{ pull, run }] : [];
  });
  const known = listings.get(client);
  const listing = known?.name === name ? known : new ArtifactListing(client, name);
  listings.set(client, listing);
  // A check that passed later may announce a further attempt of the same run.
  const listed = sought.filter(
    ({ pull }) => (comparisonCheck(config, pull, client.githubTime)?.at ?? Infinity) <= listing.asOf,
  );
  for (const { pull, run } of sought) located.set(pull, { run: run.id, artifact: undefined });
  await listing.seek(listed.map(({ run }) => run));
  for (const { pull, run } of listed) located.set(pull, { run: run.id, artifact: listing.ofRun(run.id) });
}

async function findComparison({ client, config }: Session, pull: Pull): Promise<Artifact | undefined> {
  const { workflow, name } = config.comparison;
  if (!workflow || !comparisonCheck(config, pull, client.githubTime)) return undefined;
  const newest = located.get(pull);
  const expected = newest && (newest.artifact ?? (await findArtifact(client, newest.run, name)));
  if (expected) return expected;
  for (const run of runsThatCount(config, pull, await findRuns(client, workflow, pull.head.commit))) {
    const artifact = await findArtifact(client, run.id, name);
    if (artifact) return artifact;
  }
  return undefined;
}

async function fetchComparison(session: Session, pull: Pull): Promise<Comparison | undefined> {
  const artifact = await findComparison(session, pull);
  if (!artifact) return undefined;
  const files = await downloadArtifact(session.client, artifact, COMPARISON_FILES);
  try {
    return parseComparison(files);
  } catch (error) {
    throw unusableArtifact(artifact.name, error);
  }
}

/**
 * The comparison of exactly this head with its present base, in up to three requests; undefined when there is none.
 * Throws a `GitHubError`, of the kind `rejected` for an artifact that is malformed or too large.
 */
export function readComparison(session: Session, pull: Pull): Promise<Comparison | undefined> {
  const comparison = read.get(pull) ?? fetchComparison(session, pull);
  read.set(pull, comparison);
  return comparison;
}
