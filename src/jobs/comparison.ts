import { COMPARISON_FILES, parseComparison } from '../compare/parse-comparison.ts';
import type { Comparison } from '../compare/types.ts';
import type { Config } from '../config/schema.ts';
import { downloadArtifact, findArtifact, findRuns, unusableArtifact } from '../github/artifacts.ts';
import type { Check, Pull } from '../rules/facts.ts';
import type { Session } from './session.ts';

export type { Comparison };

// GitHub keeps a public repository's artifacts for 90 days at most.
const LONGEST_KEPT_MS = 90 * 24 * 3_600_000;

// Several callers ask about one pull request in a pass. A large answer goes when that snapshot does.
const read: WeakMap<Pull, Promise<Comparison | undefined>> = new WeakMap();

/** The check that says an artifact is there to fetch. Costs no request. */
export function comparisonCheck({ comparison }: Config, pull: Pull, now: number): Check | undefined {
  if (!comparison.workflow) return undefined;
  const [latest] = pull.checks.filter(({ name }) => name === comparison.check).sort((a, b) => b.order - a.order);
  if (latest?.at !== undefined && now - latest.at > LONGEST_KEPT_MS) return undefined;
  // Two pull requests can share a head and differ in base; nixpkgs' status says which of them it is for.
  const meantFor = latest?.url?.match(/[?&]pr=(\d+)/)?.[1];
  return latest?.result === 'success' && (!meantFor || Number(meantFor) === pull.number) ? latest : undefined;
}

async function fetchComparison({ client, config }: Session, pull: Pull): Promise<Comparison | undefined> {
  const { workflow, event, name } = config.comparison;
  if (!workflow || !comparisonCheck(config, pull, client.githubTime)) return undefined;
  const retargetedAt = pull.timeline.findLast(({ kind }) => kind === 'base-changed')?.at ?? 0;
  const runs = await findRuns(client, workflow, pull.head.commit);
  for (const run of runs.filter((each) => each.event === event && each.createdAt >= retargetedAt)) {
    const artifact = await findArtifact(client, run.id, name);
    if (!artifact) continue;
    const files = await downloadArtifact(client, artifact, COMPARISON_FILES);
    try {
      return parseComparison(files);
    } catch (error) {
      throw unusableArtifact(name, error);
    }
  }
  return undefined;
}

/**
 * The comparison of exactly this head with its present base, in three requests; undefined when there is none.
 * Throws a `GitHubError`, of the kind `rejected` for an artifact that is malformed or too large.
 */
export function readComparison(session: Session, pull: Pull): Promise<Comparison | undefined> {
  const comparison = read.get(pull) ?? fetchComparison(session, pull);
  read.set(pull, comparison);
  return comparison;
}
