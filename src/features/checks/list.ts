import { baseCheck } from './base.ts';
import type { Check } from './check.ts';
import { cherryPickCheck } from './cherry-picks.ts';
import { configurationCheck } from './configuration.ts';
import { commitsCheck, generatedCheck, remindersCheck } from './files.ts';
import { newPackagesCheck } from './new-packages.ts';
import { ownersCheck } from './owners.ts';
import { packagesCheck } from './packages.ts';
import { rebuildsCheck } from './rebuilds.ts';

/** With those of other features. The base comes first, as the rest wait while it is wrong. */
export function checksWith(others: readonly Check[]): Check[] {
  return [
    baseCheck,
    rebuildsCheck,
    cherryPickCheck,
    commitsCheck,
    generatedCheck,
    packagesCheck,
    newPackagesCheck,
    ownersCheck,
    configurationCheck,
    ...others,
    remindersCheck,
  ];
}
