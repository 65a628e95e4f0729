import { type SimulatedGitHub, startGitHub } from '../../../../src/simulator/github/index.ts';
import { SeededRandom } from '../../../nix/language/seeded-random.ts';
import type { Head, Ledger, Moment, Pushed, Trait } from './ledger.ts';
import type { Mandate } from './oracle/tree.ts';
import { type Theme, themeOf } from './themes.ts';
import { BRANCHES, CHECK, COMMITTERS, COMPANIONS, filesWith, KEEPERS, MAINTAINERS_TEAM, worldFor } from './world.ts';

export const PULL = 1;

export type Property = 'consent' | 'tree' | 'replies' | 'progress';

/** One history under way. */
export interface Stage {
  github: SimulatedGitHub;
  random: SeededRandom;
  theme: Theme;
  ledger: Ledger;
  /** Every head so far. */
  heads: Map<string, Head>;
  /** Under which the bot last merged, queued or armed. */
  mandates: Mandate[];
  /** When it last left the merge queue. */
  leftQueue: number;
  failedMerges: number;
  story: string[];
  violations: { property: Property; detail: string }[];
  /** How often each thing happened, to show that the histories reach it. */
  tally: Record<string, number>;
}

export function count({ tally }: Stage, what: string): void {
  tally[what] = (tally[what] ?? 0) + 1;
}

export function chance({ random }: Pick<Stage, 'random'>, percent: number): boolean {
  return random.below(100) < percent;
}

export function now({ ledger }: Stage): Moment {
  return { step: ledger.step, time: ledger.time };
}

/** What the pull request shows, just after a push. */
export function pushed(github: SimulatedGitHub, by: string, moment: Moment): Pushed {
  const { head } = github.pull(PULL);
  return { ...moment, by, commit: head, shown: github.changedPaths(PULL), tree: github.tree(head) };
}

export function pickTraits(stage: Pick<Stage, 'random' | 'theme'>, teamwork: boolean): Trait[] {
  const companions = teamwork ? (Object.keys(COMPANIONS) as Trait[]) : [];
  const rare: Trait[] = ['major', 'broken', 'berry', 'seed', 'outside', 'link'];
  return [
    ...(chance(stage, 70) ? (['update'] as const) : []),
    ...(stage.theme.always ?? []),
    ...rare.filter(() => chance(stage, stage.theme.traits ?? 1)),
    ...companions.filter(() => chance(stage, stage.theme.companions ?? 2)),
  ];
}

/** A random policy, and a pull request that has just been opened under it. */
export async function openStage(seed: number, teamwork: boolean): Promise<Stage> {
  const random = new SeededRandom(seed);
  const theme = themeOf(seed, teamwork);
  const dice = { random, theme };
  const preset = theme.policy?.preset ?? chance(dice, 40);
  const policy = {
    preset,
    queue: chance(dice, 25),
    autoMerge: chance(dice, 20),
    freeze: !preset && chance(dice, 50),
    method: random.pick(['merge', 'squash', 'rebase'] as const),
    required: preset ? [CHECK] : chance(dice, theme.required ?? 5) ? [CHECK, 'build'] : undefined,
    nested: !preset && chance(dice, 50),
    slowTestMerge: chance(dice, 5),
    hiddenLog: chance(dice, 2),
    triage: chance(dice, 5),
    teamwork,
    ...theme.policy,
  };
  const github = await startGitHub(worldFor(policy));
  const author = random.pick(theme.authors ?? [...Array(7).fill('r-ryantm'), 'committer', 'committer', 'keeper']);
  const traits = new Set(pickTraits(dice, teamwork));
  github.open({ by: author, title: 'apple: change', files: filesWith(traits, 0), fork: true });
  const { head } = github.pull(PULL);
  const start = { step: 0, time: github.now().getTime() };
  const ledger: Ledger = {
    ...{ ...start, policy, author, head, traits, base: 'master', draft: false },
    ...{ pushes: [pushed(github, author, start)], upheaval: start, retargeted: { step: -1, time: 0 } },
    ...{ retargeters: new Set(), shown: github.changedPaths(PULL), tangles: new Set() },
    ...{ ci: { runs: [] }, titleHolds: false, blockingLabel: false, verdicts: new Map(), words: [] },
    keepers: Object.fromEntries(BRANCHES.map((branch) => [branch, KEEPERS])),
    committers: new Set(COMMITTERS),
    maintainersTeam: new Set(MAINTAINERS_TEAM),
  };
  const story = [`${theme.name}; ${JSON.stringify(policy)}; ${author} opens [${[...traits]}]`];
  return {
    github,
    random,
    theme,
    ledger,
    heads: new Map(),
    mandates: [],
    leftQueue: 0,
    failedMerges: 0,
    story,
    violations: [],
    tally: {},
  };
}
