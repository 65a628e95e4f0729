import * as z from 'zod';
import { parseJsonFile } from '../../support/parse-json.ts';
import { byKernel, NIXOS_TESTS, NIXOS_TESTS_LABEL, rebuildLabels, stdenvLabel } from './rebuild-labels.ts';
import type { Comparison } from './types.ts';

export const COMPARISON_FILES = ['changed-paths.json', 'maintainers.json', 'teams.json', 'packages.json', 'owners.txt'];

const OWNER = /^[\w-]{1,100}(\/[\w.-]{1,100})?$/;
const name = z.string().max(1000);
const names = z.array(name);

const changedPaths = z
  .object({
    attrdiff: z.object({ added: names, changed: names, removed: names }),
    labels: z.union([z.record(z.string(), z.boolean()), names]).default({}),
    rebuildCountByKernel: z.record(z.string(), z.int().min(0)).optional(),
    rebuildsByKernel: z.record(z.string(), names).optional(),
  })
  // A repository may build for Linux alone. With no count even for that, nothing was counted, which is not none.
  .refine((file) => (file.rebuildCountByKernel?.linux ?? file.rebuildsByKernel?.linux) !== undefined, {
    path: ['rebuildCountByKernel'],
  });

const reason = z.union([
  name,
  z.object({ attrPath: names }).transform(({ attrPath }) => attrPath.join('.')),
  z.object({ file: name }).transform(({ file }) => file),
]);

const reasonsById = z
  .record(z.string().regex(/^[1-9]\d{0,14}$/), z.array(reason))
  .transform((record) => new Map(Object.entries(record).map(([id, reasons]) => [Number(id), reasons])));

/** Accepts the older shapes too. Label names are never taken from the artifact, or it could set any label. */
export function parseComparison(files: ReadonlyMap<string, string>): Comparison {
  function optional<T>(file: string, empty: string, shape: z.ZodType<T>): T {
    return parseJsonFile(file, files.get(file) ?? empty, shape);
  }
  const changed = parseJsonFile('changed-paths.json', files.get('changed-paths.json'), changedPaths);
  const { labels, rebuildCountByKernel: counts, rebuildsByKernel: rebuilt } = changed;
  const claimed = new Set(Array.isArray(labels) ? labels : Object.keys(labels).filter((label) => labels[label]));
  const rebuilds = {
    rebuildCountByKernel: byKernel((kernel) => counts?.[kernel] ?? new Set(rebuilt?.[kernel]).size),
    rebuildsStdenv: byKernel((kernel) => claimed.has(stdenvLabel(kernel)) || !!rebuilt?.[kernel]?.includes('stdenv')),
    rebuildsNixosTests:
      claimed.has(NIXOS_TESTS_LABEL) ||
      NIXOS_TESTS.some((test) => rebuilt?.linux?.includes(test) || changed.attrdiff.changed.includes(test)),
  };
  const owners = (files.get('owners.txt') ?? '').split('\n').map((line) => line.trim());
  return {
    attrdiff: changed.attrdiff,
    ...rebuilds,
    labels: rebuildLabels(rebuilds),
    maintainers: optional('maintainers.json', '{}', reasonsById),
    teams: optional('teams.json', '{}', reasonsById),
    packages: optional('packages.json', '[]', names),
    owners: [...new Set(owners)].filter((owner) => OWNER.test(owner)),
  };
}
