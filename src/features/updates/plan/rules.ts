import picomatch from 'picomatch';
import type { UpdateConfig } from '../../../config/sections/updates.ts';
import { memo } from '../../../support/memo.ts';

export type PackageRule = Omit<UpdateConfig['packages'][number], 'match'>;
export type GeneratorRule = UpdateConfig['generators'][number];

const matchers: Map<string, picomatch.Matcher> = new Map();

export function fits(glob: string, text: string): boolean {
  return memo(matchers, glob, () => picomatch(glob, { dot: true }))(text);
}

/** Where several entries match, the later wins, key by key. */
export function ruleFor(name: string, config: UpdateConfig): PackageRule {
  const matching = config.packages.filter(({ match }) => fits(match, name));
  return Object.assign({ minimumAgeDays: config.minimumAgeDays }, ...matching);
}

export function generatorsFor(name: string, config: UpdateConfig): GeneratorRule[] {
  return config.generators.filter(({ match }) => fits(match, name));
}
