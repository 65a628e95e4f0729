import { structuredPatch } from 'diff';
import type { Source, UpdateResult } from '../../features/updates/sources/types.ts';
import type { ChangedFile, Outcome, Plan } from '../../features/updates/types.ts';
import { memo } from '../../support/memo.ts';

type Lookups = ReadonlyMap<string, UpdateResult>;

const LARGEST_DIFF = 1000;
const REASONS_SHOWN = 20;
const NAMES_SHOWN = 3;

export function plansToJson(plans: readonly Plan[]): unknown {
  const entries = plans.map((plan) => {
    const { name, version } = plan;
    if (plan.method === 'skip') return [name, { version, skip: plan.reason }];
    return [
      name,
      { version, source: plan.method === 'edit' ? plan.source : { kind: plan.method, upstream: plan.source } },
    ];
  });
  return { packages: Object.fromEntries(entries) };
}

function describeSource(source: Source): string {
  if ('repo' in source)
    return `${source.kind} ${'host' in source ? `${source.host}/` : ''}${source.owner}/${source.repo}`;
  if (source.kind === 'maven') return `maven ${source.group}:${source.artifact}`;
  if (source.kind === 'sourceforge') return `sourceforge ${source.project}`;
  return `${source.kind} ${'url' in source ? source.url : source.name}`;
}

function describeMethod(plan: Plan): string {
  if (plan.method === 'skip') return `skipped: ${plan.reason}`;
  return plan.method === 'edit' ? describeSource(plan.source) : plan.method;
}

/** One line a reason, the commonest first. What follows a colon in a reason is particular to one package. */
function summariseSkips(plans: readonly Plan[]): string[] {
  const namesOf = new Map<string, string[]>();
  for (const plan of plans) {
    if (plan.method === 'skip') memo(namesOf, plan.reason.replace(/^([^"]*?): .*/s, '$1'), () => []).push(plan.name);
  }
  if (namesOf.size === 0) return [];
  const groups = [...namesOf].sort(([, one], [, other]) => other.length - one.length);
  const rest = groups.slice(REASONS_SHOWN).flatMap(([, names]) => names);
  return [
    ...groups.slice(0, REASONS_SHOWN).map(([reason, names]) => {
      const more = names.length > NAMES_SHOWN ? ', …' : '';
      return `${names.length} skipped: ${reason} (${names.slice(0, NAMES_SHOWN).join(', ')}${more})`;
    }),
    ...(rest.length > 0 ? [`${rest.length} skipped for other reasons`] : []),
    'Name a package, or add --json, for its own reason.',
  ];
}

export function describePlans(plans: readonly Plan[], isComplete: boolean): string[] {
  const updatable = plans.filter(({ method }) => method !== 'skip');
  return [
    ...(isComplete ? plans : updatable).map((plan) => `${plan.name} ${plan.version ?? '?'}: ${describeMethod(plan)}`),
    ...(isComplete ? [] : summariseSkips(plans)),
    `${updatable.length} of ${plans.length} can be updated.`,
  ];
}

interface Row {
  status: 'outdated' | 'current' | 'held' | 'failed' | 'skipped';
  latest?: string;
  reason?: string | undefined;
  isQuiet?: true;
}

function rowOf(plan: Plan, lookups: Lookups): Row {
  const found = lookups.get(plan.name);
  const reason = plan.method === 'skip' ? plan.reason : undefined;
  if (!found) return { status: 'skipped', reason: reason ?? `only its ${plan.method} can find a new version` };
  return found.status === 'update' ? { status: 'outdated', latest: found.version, reason } : found;
}

export function lookupsToJson(plans: readonly Plan[], lookups: Lookups): unknown {
  return {
    packages: Object.fromEntries(plans.map((plan) => [plan.name, { version: plan.version, ...rowOf(plan, lookups) }])),
  };
}

export function describeLookups(plans: readonly Plan[], lookups: Lookups, isComplete: boolean): string[] {
  const rows = plans.map((plan) => ({ ...plan, ...rowOf(plan, lookups) }));
  const lines = rows.flatMap(({ name, version, status, latest, reason, isQuiet }) => {
    if (latest) return [`${name}: ${version} -> ${latest}${reason ? ` (by hand: ${reason})` : ''}`];
    const isShown = isComplete || status === 'failed' || (status === 'held' && !isQuiet);
    return isShown ? [`${name} ${version ?? '?'}: ${status}${reason ? `: ${reason}` : ''}`] : [];
  });
  return [...lines, tally(rows)];
}

export function tally(rows: readonly { status: string }[]): string {
  const counts = new Map<string, number>();
  for (const { status } of rows) counts.set(status, (counts.get(status) ?? 0) + 1);
  return `${[...counts].map(([status, count]) => `${count} ${status}`).join(', ') || 'No packages'}.`;
}

export function outcomesToJson(outcomes: readonly Outcome[]): unknown {
  const entries = outcomes.map(({ package: { name, version, file }, ...rest }) => [
    name,
    { version, file, ...rest, ...(rest.status === 'updated' && { files: rest.files.map(({ path }) => path) }) },
  ]);
  return { packages: Object.fromEntries(entries) };
}

export function describeOutcome(outcome: Outcome): string[] {
  const { name, version } = outcome.package;
  if (outcome.status === 'updated') return [`${name}: ${outcome.from} -> ${outcome.to}`];
  const { status, to, reason, log } = outcome;
  return [
    `${name} ${version ?? '?'}${to ? ` -> ${to}` : ''}: ${status}: ${reason}`,
    ...(log?.split(/\r?\n/) ?? []).map((line) => `  | ${line.replaceAll('\t', '  ')}`),
  ];
}

export function diffOf({ path, before, after }: ChangedFile): string[] {
  const header = [`--- ${before ? `a/${path}` : '/dev/null'}`, `+++ ${after ? `b/${path}` : '/dev/null'}`];
  const [old = '', fresh = ''] = [before, after].map((state) => state?.content.toString() ?? '');
  const patch = structuredPatch(path, path, old, fresh, '', '', { context: 1, maxEditLength: LARGEST_DIFF });
  if (!patch || (old + fresh).includes('\0')) return [...header, '(too many changes to show, or not text)'];
  const hunks = patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines.map((line) => line.replace(/\r$/, '').replaceAll('\t', '  ')),
  ]);
  return [...header, ...hunks];
}
