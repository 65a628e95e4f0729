// All that other features and the jobs may use of this one.

export { ROSTER_CHECKS } from './checks/list.ts';
