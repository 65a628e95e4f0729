import type { Check } from '../features/checks/check.ts';
import { checksWith } from '../features/checks/list.ts';
import { ROSTER_CHECKS } from '../features/roster/checks/list.ts';

export const CHECKS: readonly Check[] = checksWith(ROSTER_CHECKS);
