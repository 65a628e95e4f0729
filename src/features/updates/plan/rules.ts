import picomatch from 'picomatch';
import type { UpdateConfig } from '../../../config/sections/updates.ts';
import { memo } from '../../../support/memo.ts';
import type { VersionRules } from '../sources/types.ts';

export type PackageRule = Omit<UpdateConfig['packages'][number], 'match'>;
export type GeneratorRule = UpdateConfig['generators'][number];

const matchers: Map<string, picomatch.Matcher> = new Map();

export function fits(glob: string, text: string): boolean {
  return memo(matchers, glob, () => picomatch(glob, { dot: true }))(text);
}

/** Where several entries match, the later wins, key by key. */
export function ruleFor(name: string, config: UpdateConfig): PackageRule {
  const matching = config.packages.filter(({ match }) => fits(match, name));
  return Object.assign({ minimumAgeDays: config.minimumAgeDays, snapshotDays: config.snapshotDays }, ...matching);
}

/** The configuration wins over what a stock updater is told, but the versions that each ignores add up. */
export function versionRulesFor(
  { name, rules = {} }: { name: string; rules?: VersionRules },
  config: UpdateConfig,
): VersionRules {
  const rule = ruleFor(name, config);
  const ignored = rule.ignoreVersions?.map((glob) => picomatch.makeRe(glob).source) ?? [];
  return {
    ...rules,
    minimumAgeDays: rule.minimumAgeDays,
    pin: rule.pin ?? rules.pin,
    branch: rule.branch ?? rules.branch,
    tagPattern: rule.tagPattern ?? rules.tagPattern,
    oddMinorsUnstable: rule.oddMinorsUnstable ?? rules.oddMinorsUnstable,
    takesPrereleases: rule.prereleases ?? rules.takesPrereleases,
    ignoredVersions: [...ignored, ...(rules.ignoredVersions ?? [])],
  };
}

export function generatorsFor(name: string, config: UpdateConfig): GeneratorRule[] {
  return config.generators.filter(({ match }) => fits(match, name));
}
