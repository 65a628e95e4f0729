import type { Policy } from './ledger.ts';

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
  /** Every run meets one of these at its first write. */
  mishaps?: ('502' | 'rate limit' | 'crash' | 'interference')[];
}

const OWN_POLICY = { preset: false };

const THEMES: Theme[] = [
  { name: 'races', moves: ['success'], mishaps: ['interference'] },
  { name: 'faults', moves: ['success'], mishaps: ['502', 'rate limit', 'crash'] },
  { name: 'pushes', moves: ['push', 'push', 'sayMerge', 'success'], ties: 50 },
  { name: 'bases', moves: ['retarget', 'retarget', 'closeAndReopen', 'sayMerge'] },
  { name: 'no log', moves: ['push', 'sayMerge'], policy: { hiddenLog: true }, authors: ['committer', 'r-ryantm'] },
  { name: 'edits', moves: ['sayIdle', 'rewrite', 'rewrite', 'mendTypo', 'push'], command: 50 },
  { name: 'vouching', moves: ['review', 'review', 'push', 'retarget', 'sayMerge'], authors: ['keeper'] },
  { name: 'reviews', moves: ['review'], policy: OWN_POLICY, command: 50 },
  { name: 'people', moves: ['changeKeepers', 'leaveTeam', 'sayMerge'] },
  { name: 'content', moves: ['success'], policy: { ...OWN_POLICY, freeze: true }, traits: 18 },
  { name: 'stops', moves: ['sayStop', 'sayStop', 'sayStop', 'toggleLabel'] },
  { name: 'waiting', moves: ['days', 'failure', 'pending', 'sayMerge', 'sayMerge'] },
  { name: 'queue', moves: ['success', 'sayStop', 'erase', 'review'], policy: { queue: true } },
  { name: 'auto-merge', moves: ['pending', 'sayStop', 'push', 'erase'], policy: { autoMerge: true } },
  {
    name: 'old approvals',
    authors: ['keeper'],
    plots: [
      ['review', 'review', 'push', 'sayMerge'],
      ['review', 'review', 'retarget', 'sayMerge'],
    ],
  },
  {
    name: 'late edits',
    plots: [
      ['sayMerge', 'push', 'mendTypo'],
      ['sayIdle', 'push', 'rewrite'],
    ],
  },
  { name: 'old screens', plots: [['push', 'success', 'reviewMerge']] },
];
const ANYTHING: Theme = { name: 'anything', traits: 6 };
const CYCLE = 20;

export function themeOf(seed: number): Theme {
  return THEMES[seed % CYCLE] ?? ANYTHING;
}
