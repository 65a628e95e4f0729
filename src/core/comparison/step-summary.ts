import { code } from '../../facts/markdown.ts';
import type { ChangedPaths } from './changed-paths.ts';
import { KERNELS } from './types.ts';

// GitHub drops a step summary of more than 1 MiB.
const MOST_LISTED = 500;

function section(title: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_LISTED ? [`- and ${items.length - MOST_LISTED} more`] : [];
  return [
    '',
    `### ${title} (${items.length})`,
    '',
    ...items.slice(0, MOST_LISTED).map((item) => `- ${code(item)}`),
    ...more,
  ];
}

export function stepSummary({ attrdiff, rebuildCountByKernel }: ChangedPaths, failures: readonly string[]): string {
  return [
    '## Rebuilds',
    '',
    '| Kernel | Attributes |',
    '|---|---|',
    ...KERNELS.map((kernel) => `| ${kernel} | ${rebuildCountByKernel[kernel]} |`),
    ...section('No longer evaluate', failures),
    ...section('Added', attrdiff.added),
    ...section('Removed', attrdiff.removed),
    ...section('Changed', attrdiff.changed),
    '',
  ].join('\n');
}
