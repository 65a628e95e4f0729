import { baseCheck } from './base.ts';
import type { Check } from './check.ts';

/** The base comes first, as the others wait while it is wrong. */
export const CHECKS: readonly Check[] = [baseCheck];
