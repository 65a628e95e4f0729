import type { Evaluated } from './output-paths.ts';
import { byKernel, NIXOS_TESTS, rebuildLabels } from './rebuild-labels.ts';
import type { AttributeDiff, Kernel } from './types.ts';

/** The content of `changed-paths.json`. */
export interface ChangedPaths {
  attrdiff: AttributeDiff;
  attrdiffByKernel: Record<Kernel, AttributeDiff>;
  attrdiffByPlatform: Record<string, AttributeDiff>;
  labels: Record<string, boolean>;
  rebuildCountByKernel: Record<Kernel, number>;
  rebuildsByKernel: Record<Kernel, string[]>;
  rebuildsByPlatform: Record<string, string[]>;
}

export interface SystemDiff extends AttributeDiff {
  system: string;
  rebuilds: string[];
}

type Outputs = Evaluated['outputs'];

/** A rebuild has an output that nothing had before, so a mere rename is none. */
export function diffSystem(system: string, before: Outputs, after: Outputs): SystemDiff {
  const built = new Set([...before.values()].flatMap(({ storePaths }) => storePaths));
  const names = [...after.keys()].sort();
  return {
    system,
    added: names.filter((name) => !before.has(name)),
    changed: names.filter(
      (name) => before.has(name) && before.get(name)?.storePaths.join() !== after.get(name)?.storePaths.join(),
    ),
    removed: [...before.keys()].filter((name) => !after.has(name)).sort(),
    rebuilds: names.filter((name) => after.get(name)?.storePaths.some((path) => !built.has(path))),
  };
}

function union(diffs: readonly SystemDiff[], key: keyof AttributeDiff | 'rebuilds'): string[] {
  return [...new Set(diffs.flatMap((diff) => diff[key]))].sort();
}

function merged(diffs: readonly SystemDiff[]): AttributeDiff {
  return { added: union(diffs, 'added'), changed: union(diffs, 'changed'), removed: union(diffs, 'removed') };
}

export function toChangedPaths(diffs: readonly SystemDiff[]): ChangedPaths {
  const ofKernel = byKernel((kernel) => diffs.filter(({ system }) => system.endsWith(`-${kernel}`)));
  const rebuildsByKernel = byKernel((kernel) => union(ofKernel[kernel], 'rebuilds'));
  const rebuildCountByKernel = byKernel((kernel) => rebuildsByKernel[kernel].length);
  return {
    attrdiff: merged(diffs),
    attrdiffByKernel: byKernel((kernel) => merged(ofKernel[kernel])),
    attrdiffByPlatform: Object.fromEntries(diffs.map((diff) => [diff.system, merged([diff])])),
    labels: rebuildLabels({
      rebuildCountByKernel,
      rebuildsStdenv: byKernel((kernel) => rebuildsByKernel[kernel].includes('stdenv')),
      rebuildsNixosTests: NIXOS_TESTS.some((test) => rebuildsByKernel.linux.includes(test)),
    }),
    rebuildCountByKernel,
    rebuildsByKernel,
    rebuildsByPlatform: Object.fromEntries(diffs.map(({ system, rebuilds }) => [system, rebuilds])),
  };
}
