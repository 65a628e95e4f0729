import { borrowedTree } from '../../../core/map/borrowed-tree.ts';
import { allowanceOf, unlessOver } from '../../../core/reading-allowance.ts';
import { treeAt } from '../../../core/session.ts';
import { RemoteTree } from '../../../github/git/remote-tree.ts';
import type { Tree } from '../../../map/tree.ts';
import type { Problem, Proposal } from '../../checks/index.ts';
import { isNewWork } from '../../checks/index.ts';
import { readLists } from '../read-lists.ts';
import { newListProblems } from '../rules/entries.ts';
import { beyond, compareLists, type ListChanges, type Lists } from '../rules/lists.ts';

export interface Changes extends ListChanges {
  /** What the change makes wrong in the lists themselves. */
  problems: Problem[];
}

/** The checks share one comparison, which hangs on the snapshot of the pull request. The lists are not kept. */
const comparisons = new WeakMap<object, Promise<Changes>>();

export function touches(proposal: Proposal, list: 'maintainerList' | 'teamList'): boolean {
  return proposal.paths.includes(proposal.config.layout[list]) && isNewWork(proposal);
}

function readProposedLists({ config, pass, tree }: Proposal, borrowed: Tree | undefined): Promise<Lists> {
  const within = pass && tree instanceof RemoteTree ? tree.within(allowanceOf(pass.session, pass.facts.pull)) : tree;
  return unlessOver(readLists(within, config.layout, borrowed), (excess) => ({
    maintainers: new Map(),
    reachable: new Map(),
    teams: new Map(),
    problems: [`reading this change takes ${excess}`],
  }));
}

async function compare(proposal: Proposal): Promise<Changes> {
  const { config, pass, base, defaultBranch } = proposal;
  const { layout } = config;
  const borrowed: Tree | undefined = pass && layout.borrow && borrowedTree(pass.session.client, layout.borrow);
  const [before, after] = await Promise.all([
    proposal.treeBefore().then((tree) => readLists(tree, layout, borrowed)),
    readProposedLists(proposal, borrowed),
  ]);
  const problems = newListProblems(config.roster, before, after);
  const changes = compareLists(before, after);
  if (!pass || base.branch === defaultBranch) return { ...changes, problems };
  const accepted = await readLists(
    treeAt(pass.session, pass.session.repository.defaultBranch.commit),
    layout,
    borrowed,
  );
  return { ...beyond(accepted, changes), problems };
}

export function changesOf(proposal: Proposal): Promise<Changes> {
  const key = proposal.pass?.facts.pull ?? proposal;
  const comparison =
    comparisons.get(key) ??
    compare(proposal).catch((error: unknown) => {
      comparisons.delete(key);
      throw error;
    });
  comparisons.set(key, comparison);
  return comparison;
}
