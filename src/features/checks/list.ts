import { ROSTER_CHECKS } from '../roster/checks/list.ts';
import { baseCheck } from './base.ts';
import type { Check } from './check.ts';
import { cherryPickCheck } from './cherry-picks.ts';
import { configurationCheck } from './configuration.ts';
import { commitsCheck, generatedCheck, remindersCheck } from './files.ts';
import { newPackagesCheck } from './new-packages.ts';
import { ownersCheck } from './owners.ts';
import { packagesCheck } from './packages.ts';
import { rebuildsCheck } from './rebuilds.ts';

/** The base comes first, as the others wait while it is wrong. */
export const CHECKS: readonly Check[] = [
  baseCheck,
  rebuildsCheck,
  cherryPickCheck,
  commitsCheck,
  generatedCheck,
  packagesCheck,
  newPackagesCheck,
  ownersCheck,
  configurationCheck,
  ...ROSTER_CHECKS,
  remindersCheck,
];
