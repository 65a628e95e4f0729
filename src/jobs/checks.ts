import type { Check } from '../features/checks/index.ts';
import { checksWith } from '../features/checks/index.ts';
import { ROSTER_CHECKS } from '../features/roster/index.ts';

export const CHECKS: readonly Check[] = checksWith(ROSTER_CHECKS);
