// All that other features and the jobs may use of this one.

export { about, type Finding, found, type Reporter, type Topic } from './doctor/finding.ts';
