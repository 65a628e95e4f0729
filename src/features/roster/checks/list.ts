import type { Check } from '../../checks/index.ts';
import { changedIdCheck, removalCheck, teamsCheck } from './consent.ts';
import { entriesCheck } from './entries.ts';

export const ROSTER_CHECKS: readonly Check[] = [changedIdCheck, entriesCheck, teamsCheck, removalCheck];
