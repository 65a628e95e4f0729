import { borrowedLayout } from '../../map/layout.ts';
import { Ownership } from '../../map/ownership.ts';
import { ask, type Tree } from '../../map/tree.ts';
import type { Layout } from '../../map/types.ts';
import { readOrFault, readTexts } from '../checks/index.ts';
import type { Lists } from './rules/lists.ts';
import { teamSources } from './rules/team-source.ts';

/** Borrowing from this leaves only the repository's own entries. */
function emptyLender(layout: Layout): Tree {
  const { maintainerList, teamList } = borrowedLayout(layout);
  return { read: (path) => (path === maintainerList || path === teamList ? '{ }' : undefined), list: () => undefined };
}

/** Without the `borrowed` tree that the layout asks for, teams are left out, as their members cannot be known. */
export async function readLists(tree: Tree, layout: Layout, borrowed?: Tree): Promise<Lists> {
  const { maintainerList, teamList, borrow } = layout;
  const [own, texts] = await Promise.all([
    new Ownership(tree, layout, { borrowed: borrow && emptyLender(layout) }).roster(),
    readTexts(tree, [teamList]),
  ]);
  const whole = borrow && borrowed ? await new Ownership(tree, layout, { borrowed }).roster() : own;
  const knowsTeams = !borrow || borrowed !== undefined;
  const sources = await ask(tree, () => teamSources(texts.get(teamList) ?? '', teamList));
  const teams = knowsTeams ? [...whole.teams] : [];
  const problems = whole.problems.filter((reason) => knowsTeams || !reason.startsWith('teams.'));
  // A repository need not have a list.
  const isAbsent = own.maintainers.size === 0 && problems.length > 0 && !(await exists(tree, maintainerList));
  return {
    maintainers: own.maintainers,
    reachable: whole.maintainers,
    teams: new Map(teams.map(([name, team]) => [name, { ...team, source: sources.get(name) }])),
    problems: isAbsent ? [] : problems,
  };
}

async function exists(tree: Tree, path: string): Promise<boolean> {
  return (await ask(tree, () => readOrFault(tree, path))) !== undefined;
}
