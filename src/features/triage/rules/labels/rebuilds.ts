import { KERNELS, type Kernel, REBUILD_BUCKETS, type RebuildKey } from '../../../../config/label-catalogue.ts';
import type { Config } from '../../../../config/schema.ts';
import { isOurs } from '../../../../facts/actors.ts';
import type { Facts } from '../../../../facts/facts.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import type { Rebuilds } from '../../../../facts/rebuilds.ts';
import { type Finding, finding, unknown } from './finding.ts';

export function rebuildLabels({ labels }: Config): string[] {
  return Object.entries(labels).flatMap(([key, name]) => (key.startsWith('rebuild') && name ? [name] : []));
}

/** Whether we set the rebuild labels after this time, and they, the head and the base have been left alone since. */
export function labelledSince({ config, pull, botLogin }: Facts, time: number): boolean {
  const names = rebuildLabels(config);
  const last = pull.timeline.findLast((event) =>
    'label' in event ? hasLabel(names, event.label) : event.kind === 'force-pushed' || event.kind === 'base-changed',
  );
  return last?.kind === 'labeled' && isOurs(last.actor, botLogin) && last.at > time;
}

type RebuildFindings = Record<RebuildKey | 'rebuildNixosTests', Finding>;

export function rebuildFindings(rebuilds: Rebuilds | undefined): RebuildFindings {
  const missing = unknown('no comparison was read for this commit');
  function reaching(what: Rebuilds['reaches'][number]): Finding {
    if (!rebuilds) return missing;
    return finding(rebuilds.reaches.includes(what), `it rebuilds the ${what}`, `it does not rebuild the ${what}`);
  }
  const findings: Record<string, Finding> = { rebuildNixosTests: reaching('NixOS tests') };
  for (const [kernel, title] of Object.entries(KERNELS) as [Kernel, string][]) {
    const count = rebuilds?.[kernel];
    findings[`rebuild${title}Stdenv`] = reaching(`${kernel} stdenv`);
    for (const [ending, [least, most]] of Object.entries(REBUILD_BUCKETS)) {
      findings[`rebuild${title}${ending}`] =
        count === undefined
          ? missing
          : { holds: count >= least && count <= most, reason: `${kernel} rebuilds: ${count}` };
    }
  }
  return findings as RebuildFindings;
}
