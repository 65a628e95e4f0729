import type { Config } from '../../../config/schema.ts';
import type { Plan } from '../types.ts';
import { generatorsFor } from './rules.ts';

/** The packages whose update starts a program outside Nix's sandbox. */
export function scriptedAmong(plans: readonly Plan[], { updates }: Config): string[] {
  return plans
    .filter(({ method, name }) => method === 'script' || (method !== 'skip' && generatorsFor(name, updates).length > 0))
    .map(({ name }) => name);
}
