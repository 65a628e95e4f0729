import * as z from 'zod';
import { parseYamlFile } from '../../../../config/yaml-file.ts';

// The configuration format of actions/labeler, version 5 and later.

const QUANTIFIERS = [
  'any-glob-to-any-file',
  'any-glob-to-all-files',
  'all-globs-to-any-file',
  'all-globs-to-all-files',
] as const;

export type Condition =
  { on: (typeof QUANTIFIERS)[number]; globs: string[] } | { on: 'head-branch' | 'base-branch'; patterns: RegExp[] };

export interface Group {
  needs: 'any' | 'all';
  conditions: Condition[];
}

export interface LabelerFile {
  /** A label applies when every one of its groups matches. */
  labels: Map<string, Group[]>;
  /** Past either limit, no label is set from changed files. */
  mostLabels: number;
  mostFiles: number;
}

function isRegExp(source: string): boolean {
  try {
    new RegExp(source);
    return true;
  } catch {
    return false;
  }
}

/** One value may stand without its list. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : value === null ? [] : [value]), z.array(item));
}

const word = z.union([z.string(), z.number()], 'expected text').transform(String);
const globs = listOf(word).optional();
const patterns = listOf(word.refine(isRegExp, 'expected a regular expression')).optional();

// Like the action, this ignores an unknown option but refuses an unknown kind of glob.
const match = z.object(
  {
    'changed-files': listOf(z.strictObject(Object.fromEntries(QUANTIFIERS.map((key) => [key, globs])))).optional(),
    'head-branch': patterns,
    'base-branch': patterns,
  },
  'expected changed-files, head-branch or base-branch; a bare glob is the format before version 5',
);
const entry = z.object(
  { ...match.shape, any: z.array(match.nullable()).nullish(), all: z.array(match.nullable()).nullish() },
  'expected any, all, changed-files, head-branch or base-branch; a bare glob is the format before version 5',
);
const limit = z.coerce.number().int().min(0).optional();
const file = z
  .object({ 'changed-files-labels-limit': limit, 'max-files-changed': limit })
  .catchall(z.array(entry.nullable(), 'expected a list of conditions'));

function conditionsOf(written: z.infer<typeof match> | null): Condition[] {
  const files = (written?.['changed-files'] ?? []).flatMap((lists) =>
    QUANTIFIERS.flatMap((on) => (lists[on]?.length ? [{ on, globs: lists[on] }] : [])),
  );
  const branches = (['head-branch', 'base-branch'] as const).flatMap((on) =>
    written?.[on]?.length ? [{ on, patterns: written[on].map((source) => new RegExp(source)) }] : [],
  );
  return [...files, ...branches];
}

function groupsOf(entries: (z.infer<typeof entry> | null)[]): Group[] {
  const groups: Group[] = [];
  for (const written of entries) {
    for (const needs of ['any', 'all'] as const) {
      if (written?.[needs]) groups.push({ needs, conditions: written[needs].flatMap(conditionsOf) });
    }
    // A condition outside any group joins the first `any`.
    const conditions = conditionsOf(written);
    const first = groups.find(({ needs }) => needs === 'any');
    if (first) first.conditions.push(...conditions);
    else if (conditions.length > 0) groups.push({ needs: 'any', conditions });
  }
  return groups;
}

/** Throws a `ConfigError` that names the line of each fault. */
export function parseLabelerFile(text: string, path: string): LabelerFile {
  const { value } = parseYamlFile(text, path, file);
  const { 'changed-files-labels-limit': mostLabels, 'max-files-changed': mostFiles, ...written } = value;
  const labels = Object.entries(written).map(([name, entries]): [string, Group[]] => [
    name.normalize(),
    groupsOf(entries),
  ]);
  return {
    labels: new Map(labels.filter(([, groups]) => groups.length > 0)),
    mostLabels: mostLabels ?? Infinity,
    mostFiles: mostFiles ?? Infinity,
  };
}
