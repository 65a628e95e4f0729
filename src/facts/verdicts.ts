import type { Review } from './facts.ts';

export type ReviewChange =
  | { kind: 'post'; body: string; requestsChanges: boolean }
  | { kind: 'edit'; review: Review; body: string }
  | { kind: 'dismiss'; review: Review; message: string };

export const RESULT_KEY = 'checks';

export type Result = 'success' | 'failure' | 'pending';
