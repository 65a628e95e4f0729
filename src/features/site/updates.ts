import * as z from 'zod';
import type { Dashboard, Entry } from '../updates/index.ts';
import { readJsonFile } from './json-file.ts';
import type { Gathering, Update } from './types.ts';

const lookup = z.object({
  status: z.enum(['outdated', 'current', 'held', 'failed', 'skipped']),
  latest: z.string().optional(),
  reason: z.string().optional(),
  isQuiet: z.boolean().optional(),
});

export type Lookups = Map<string, z.infer<typeof lookup>>;

export interface Updates {
  byName: Map<string, Update>;
  outdated: Gathering;
  failed: Gathering;
}

export function readLookups(path: string): Lookups {
  const shape = z.object({ packages: z.record(z.string(), lookup) });
  return new Map(Object.entries(readJsonFile(path, shape, 'the output of upkeep outdated --json').packages));
}

function updateOf({ status, to, pull, reason, log }: Entry): Update {
  if (status === 'failed') return { latest: to, pull, failure: reason || 'No reason was recorded.', log };
  return to ? { latest: to, pull, remark: reason } : {};
}

/** A string says why there is no dashboard. */
export function fromDashboard(dashboard: Dashboard | string): Updates {
  if (typeof dashboard === 'string') {
    const gathering: Gathering = { state: 'missing', note: dashboard };
    return { byName: new Map(), outdated: gathering, failed: gathering };
  }
  const { number, entries, omitted, isComplete } = dashboard;
  const gaps = [
    ...(omitted > 0 ? [`${omitted} entries did not fit on it.`] : []),
    ...(isComplete ? [] : ['Part of it is missing, or was edited by hand.']),
  ];
  const gathering: Gathering = {
    state: gaps.length === 0 ? 'whole' : entries.length > 0 ? 'partial' : 'missing',
    note: [`From the update dashboard, #${number}.`, ...gaps].join(' '),
  };
  const byName = new Map(entries.map((entry) => [entry.name, updateOf(entry)]));
  return { byName, outdated: gathering, failed: gathering };
}

/** Lookups overrule the dashboard on what is newest. Only the dashboard knows of updates that were tried. */
export function withLookups(known: Updates, lookups: Lookups, names: ReadonlySet<string>): Updates {
  const byName = new Map(known.byName);
  let answered = 0;
  for (const [name, { status, latest, reason, isQuiet }] of lookups) {
    if (!names.has(name) || status === 'skipped') continue;
    const before = byName.get(name);
    if (status === 'failed') {
      byName.set(name, { failure: `The lookup failed: ${reason ?? 'no reason was recorded'}`, ...before });
      continue;
    }
    answered++;
    if (status === 'current' || isQuiet) byName.delete(name);
    else if (latest && latest !== before?.latest) byName.set(name, { ...before, latest, remark: reason });
  }
  const hasDashboard = known.outdated.state !== 'missing';
  const note = `The file from upkeep outdated has an answer for ${answered} of the ${names.size} packages.`;
  const state = answered === 0 ? 'missing' : answered < names.size ? 'partial' : 'whole';
  return {
    byName,
    outdated: hasDashboard ? { ...known.outdated, note: `${known.outdated.note} ${note}` } : { state, note },
    failed: hasDashboard ? known.failed : { state: 'partial', note: `Only failed lookups. ${known.failed.note}` },
  };
}
