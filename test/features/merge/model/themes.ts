import type { Policy, Trait } from './ledger.ts';

/** Most faults need two or three things to meet, which a history that draws from everything seldom brings about. */
export interface Theme {
  name: string;
  /** Four steps in five are drawn from these, by their names in moves.ts. */
  moves?: string[];
  /** One of these orders of moves opens the history; who makes each move, and how, is still drawn. */
  plots?: string[][];
  policy?: Partial<Policy>;
  authors?: string[];
  /** Chances in percent: of each risky trait, of a step in the same second, and of a planned merge command. */
  traits?: number;
  ties?: number;
  command?: number;
  /** Likewise: that a job is required, that a commit status comes first, and that all checks pass in the end. */
  required?: number;
  status?: number;
  passes?: number;
  /** Likewise, under teamwork: of each kind of companion, and of each file that poses as one. */
  companions?: number;
  /** Every head has these. */
  always?: Trait[];
  /** Every run meets one of these at its first write. */
  mishaps?: ('502' | 'rate limit' | 'crash' | 'interference')[];
}

const OWN_POLICY = { preset: false };

const THEMES: Theme[] = [
  { name: 'races', moves: ['success'], mishaps: ['interference'] },
  { name: 'faults', moves: ['success'], mishaps: ['502', 'rate limit', 'crash'] },
  { name: 'pushes', moves: ['push', 'push', 'sayMerge', 'success'], ties: 50 },
  { name: 'bases', moves: ['retarget', 'retarget', 'closeAndReopen', 'sayMerge'] },
  {
    name: 'no log',
    moves: ['push', 'mergeBase', 'approve', 'approve', 'sayMerge'],
    policy: { hiddenLog: true },
    authors: ['committer', 'r-ryantm'],
  },
  { name: 'edits', moves: ['sayIdle', 'rewrite', 'rewrite', 'fixTypo', 'push'], command: 50 },
  { name: 'vouching', moves: ['review', 'review', 'push', 'retarget', 'sayMerge'], authors: ['keeper'] },
  { name: 'reviews', moves: ['review'], policy: OWN_POLICY, command: 50 },
  { name: 'people', moves: ['changeKeepers', 'leaveTeam', 'sayMerge'] },
  { name: 'content', moves: ['success'], policy: { ...OWN_POLICY, freeze: true }, traits: 18 },
  { name: 'stops', moves: ['sayStop', 'sayStop', 'sayStop', 'toggleLabel', 'retitle', 'retitle'] },
  { name: 'waiting', moves: ['days', 'failure', 'pending', 'sayMerge', 'sayMerge'] },
  { name: 'queue', moves: ['success', 'sayStop', 'erase', 'review'], policy: { queue: true } },
  { name: 'auto-merge', moves: ['pending', 'sayStop', 'push', 'erase'], policy: { autoMerge: true } },
  {
    name: 'old approvals',
    authors: ['keeper'],
    plots: [
      ['review', 'review', 'push', 'sayMerge'],
      ['review', 'review', 'retarget', 'sayMerge'],
      ['approve', 'mergeBase', 'sayMerge'],
      ['push', 'approveOldScreen', 'sayMerge'],
    ],
  },
  {
    name: 'late edits',
    plots: [
      ['sayMerge', 'push', 'fixTypo'],
      ['sayIdle', 'push', 'rewrite'],
    ],
  },
  {
    name: 'carried',
    policy: OWN_POLICY,
    authors: ['r-ryantm'],
    always: ['update'],
    ties: 50,
    plots: [['keeperApproves', 'mergeBase']],
  },
  { name: 'old screens', plots: [['push', 'success', 'reviewMerge']] },
  {
    name: 'landings',
    plots: [
      ['tangle', 'sayMerge'],
      ['tangle', 'tangle', 'approve', 'sayMerge'],
    ],
  },
  { name: 'rebases', policy: { method: 'rebase' }, plots: [['tangle', 'success', 'sayMerge']] },
  { name: 'nested', moves: ['sayMerge', 'success'], policy: { ...OWN_POLICY, nested: true }, always: ['seed'] },
  { name: 'checks', moves: ['job', 'job', 'job', 'job', 'queueRun'], policy: OWN_POLICY, required: 30, passes: 40 },
  {
    name: 'hidden failures',
    policy: OWN_POLICY,
    required: 30,
    status: 70,
    passes: 20,
    plots: [
      ['buildFails', 'buildSkipped', 'sayMerge'],
      ['buildFails', 'pushRunPasses', 'sayMerge'],
      ['buildFails', 'nightlyPasses', 'sayMerge'],
      ['statusPasses', 'prepareFails', 'buildSkipped', 'sayMerge'],
      ['labelerPasses', 'sayMerge'],
      ['queueRun', 'sayMerge'],
    ],
  },
  {
    name: 're-runs',
    policy: OWN_POLICY,
    passes: 100,
    plots: [
      ['buildRuns', 'sayMerge', 'buildFails', 'buildRuns'],
      ['buildRuns', 'sayMerge', 'buildCancelled', 'buildRuns'],
    ],
  },
  {
    name: 'second thoughts',
    policy: OWN_POLICY,
    plots: [
      ['keeperObjects', 'sayMerge'],
      ['sayMerge', 'keeperObjects'],
    ],
  },
  { name: 'late checks', policy: OWN_POLICY, status: 0, passes: 30, plots: [['labelerPasses', 'sayMerge']] },
  {
    name: 'branch rules',
    policy: { ...OWN_POLICY, autoMerge: true },
    status: 0,
    plots: [['nightlyPasses', 'sayMerge']],
    required: 0,
    passes: 50,
  },
  {
    name: 'authors',
    authors: ['r-ryantm'],
    plots: [
      ['authorHolds', 'sayMerge'],
      ['authorHolds', 'authorLifts', 'sayMerge'],
      ['retarget', 'sayMerge'],
    ],
  },
];
const ANYTHING: Theme = { name: 'anything', traits: 6 };
const CYCLE = THEMES.length + 4;

const JOINTLY = ['outsiderAsks', 'outsiderApproves', 'keeperAsks', 'keeperAsks', 'cokeeperApproves'];
const UPSETS = ['push', 'dismiss', 'sayStop', 'erase', 'rewrite', 'housekeep', 'smuggle', 'success'];
const NESTED = { ...OWN_POLICY, nested: true };

/** Apple is keeper's and cokeeper's, berry is cokeeper's, and seed is cokeeper's and outsider's. */
export const TEAM_THEMES: Theme[] = [
  { name: 'joint', moves: [...JOINTLY, ...JOINTLY, ...UPSETS], policy: NESTED, always: ['seed'] },
  {
    name: 'joint plots',
    policy: NESTED,
    always: ['seed'],
    passes: 100,
    plots: [
      ['outsiderAsks', 'keeperAsks'],
      ['keeperAsks', 'outsiderApproves'],
      ['cokeeperLeaves', 'keeperApproves', 'keeperAsks'],
      ['outsiderApproves', 'push', 'keeperAsks'],
      ['outsiderApproves', 'outsiderCancels', 'keeperAsks'],
      ['outsiderAsks', 'outsiderCancels', 'keeperAsks'],
      ['outsiderAsks', 'outsiderAsksForLater', 'keeperAsks'],
      ['outsiderApproves', 'keeperApproves', 'strangerAsks'],
    ],
  },
  {
    name: 'joint teams',
    policy: { preset: true },
    always: ['berry'],
    plots: [
      ['cokeeperApproves', 'keeperAsks'],
      ['cokeeperApproves', 'cokeeperLeaves', 'keeperAsks'],
    ],
  },
  {
    name: 'companions',
    always: ['test'],
    companions: 20,
    plots: [['keeperAsks'], ['keeperAsks'], ['cokeeperApproves', 'keeperAsks'], ['tangle', 'approve', 'keeperAsks']],
  },
  {
    name: 'peers',
    authors: ['stranger', 'stranger', 'keeper'],
    traits: 10,
    passes: 100,
    plots: [
      ['cokeeperApproves', 'keeperAsks'],
      ['cokeeperApproves', 'keeperAsks', 'dismiss'],
      ['cokeeperApproves', 'cokeeperAsks'],
      ['outsiderApproves', 'keeperAsks'],
      ['cokeeperApproves', 'cokeeperCancels', 'keeperAsks'],
      ['cokeeperApproves', 'cokeeperLeaves', 'keeperAsks'],
      ['cokeeperApproves', 'smuggle', 'keeperAsks'],
    ],
  },
  {
    name: 'kept approvals',
    authors: ['stranger'],
    passes: 100,
    plots: [
      ['approve', 'housekeep', 'housekeep', 'keeperAsks'],
      ['approve', 'smuggle', 'keeperAsks'],
      ['approve', 'smuggle', 'housekeep', 'keeperAsks'],
      ['approve', 'push', 'push', 'keeperAsks'],
      ['push', 'approve', 'housekeep', 'keeperAsks'],
      ['approve', 'retarget', 'housekeep', 'keeperAsks'],
      ['approve', 'keeperAsks', 'housekeep'],
    ],
  },
  {
    name: 'kept trust',
    authors: ['r-ryantm', 'committer'],
    passes: 100,
    plots: [
      ['housekeep', 'housekeep', 'keeperAsks'],
      ['smuggle', 'keeperAsks'],
      ['smuggle', 'housekeep', 'keeperAsks'],
    ],
  },
  { name: 'teams', moves: [...JOINTLY, ...UPSETS, 'approve', 'retarget', 'tangle'], traits: 10, companions: 8 },
];

/** Under teamwork, every third history has one of the usual themes. */
export function themeOf(seed: number, teamwork: boolean): Theme {
  if (!teamwork) return THEMES[seed % CYCLE] ?? ANYTHING;
  return seed % 3 === 0 ? themeOf(seed / 3, false) : (TEAM_THEMES[seed % TEAM_THEMES.length] as Theme);
}
