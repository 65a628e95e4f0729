// All that other features and the jobs may use of this one.

export type { Entry } from './dashboard/data.ts';
export { type Dashboard, readDashboard } from './dashboard/read.ts';
export { type ProposeOptions, sweepUpdates } from './proposals/propose.ts';
export type { ProposalReport } from './proposals/types.ts';
