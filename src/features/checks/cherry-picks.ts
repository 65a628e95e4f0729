import { classifyHead } from '../../facts/branches.ts';
import { code } from '../../facts/markdown.ts';
import { primaryBranches, secondaryBranches } from './branches.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { baseOf } from './rules/base.ts';
import type { ProposedCommit } from './rules/change.ts';
import { cherryPickProblems, differenceBetween, excuseIn, originalIn, type Provenance } from './rules/cherry-picks.ts';
import { findingOf } from './rules/finding.ts';

/** Each costs two requests. */
const MOST_COMPARED = 50;

async function isOnDevelopmentBranch(proposal: Proposal, commit: string): Promise<boolean> {
  const { history, config, defaultBranch } = proposal;
  if ((await history.commitsBeyond(config.branches.primary[0] ?? defaultBranch, commit)) === 0) return true;
  const primary = await primaryBranches(proposal);
  const others = [...primary.slice(1), ...secondaryBranches(proposal, primary)];
  return (await Promise.all(others.map(({ branch }) => history.commitsBeyond(branch, commit)))).includes(0);
}

async function trace(
  proposal: Proposal,
  { oid, message }: ProposedCommit,
  mayCompare: () => boolean,
): Promise<Provenance> {
  const { history, paths } = proposal;
  const reason = excuseIn(message);
  if (reason) return { kind: 'excused', reason };
  const original = originalIn(message);
  if (!original) return { kind: 'uncited' };
  const [isMerged, isSame] = await Promise.all([
    isOnDevelopmentBranch(proposal, original),
    history.isSameChange(oid, original, paths),
  ]);
  if (!isMerged) return { kind: 'stray', original };
  if (isSame) return { kind: 'picked', original, difference: '' };
  if (!mayCompare()) return { kind: 'uncompared', original };
  const difference = differenceBetween(await history.patchOf(original), await history.patchOf(oid));
  return { kind: 'picked', original, difference };
}

async function run(proposal: Proposal): Promise<Outcome> {
  const { commits, config, base } = proposal;
  let compared = 0;
  const traced = await Promise.all(
    commits.map(async (commit) => ({ commit, found: await trace(proposal, commit, () => compared++ < MOST_COMPARED) })),
  );
  const problems = traced.flatMap(({ commit, found }) => cherryPickProblems(config.checks.cherryPicks, commit, found));
  const finding = findingOf(`Commits to the stable branch ${code(base.branch)} should be cherry-picks`, problems);
  return finding && { ...finding, mayPass: traced.some(({ found }) => found.kind === 'stray') };
}

function applies(proposal: Proposal): boolean {
  const { config, defaultBranch } = proposal;
  const isOwnBranch = classifyHead(proposal, config, defaultBranch).type.includes('development');
  return config.checks.cherryPicks !== 'off' && baseOf(proposal).stable && !isOwnBranch;
}

export const cherryPickCheck: Check = {
  key: 'cherry-picks',
  applies,
  isFree: ({ commits }) => commits.every(({ message }) => excuseIn(message) || !originalIn(message)),
  run,
};
