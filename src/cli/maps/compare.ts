import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Compared, compareRevisions, comparisonFiles } from '../../core/comparison/compare-revisions.ts';
import { KERNELS } from '../../core/comparison/types.ts';
import { hasNix } from '../../nix/real/run-nix.ts';
import { exitOnSignals } from '../../support/run-process.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import type { LocalOptions } from '../open-repository.ts';
import { clearProgress, showProgress } from '../progress.ts';
import { table } from '../table.ts';
import { UsageError } from '../usage-error.ts';
import { openRevisions } from './open-revisions.ts';

export interface CompareOptions extends LocalOptions {
  out: string;
  system?: string[];
}

function describe({ changedPaths }: Compared): string[] {
  const rows = KERNELS.map((kernel) => {
    const { added, changed, removed } = changedPaths.attrdiffByKernel[kernel];
    const counts = [changedPaths.rebuildCountByKernel[kernel], added.length, changed.length, removed.length];
    return [kernel, ...counts.map(String)];
  });
  const labels = Object.keys(changedPaths.labels).filter((label) => changedPaths.labels[label]);
  return [
    ...table([['KERNEL', 'REBUILDS', 'ADDED', 'CHANGED', 'REMOVED'], ...rows]),
    '',
    `Labels: ${labels.join(', ')}`,
  ];
}

export async function compare(fromName: string, toName: string, options: CompareOptions): Promise<number> {
  const revisions = await openRevisions(fromName, toName, options);
  if (!(await hasNix())) throw new UsageError('upkeep compare needs Nix, and nix-instantiate is not on the PATH.');
  try {
    // Before the evaluation, so that an hour of it is not lost to a mistyped folder.
    mkdirSync(options.out, { recursive: true });
  } catch (error) {
    throw new UsageError(`--out ${options.out}: cannot make that folder (${(error as NodeJS.ErrnoException).code})`);
  }
  exitOnSignals();
  const systems = [...new Set(options.system ?? revisions.base.config.comparison.systems)];
  const request = { ...revisions, repository: options.repo, systems, onProgress: showProgress };
  const compared = await compareRevisions(request).finally(clearProgress);
  for (const [name, text] of comparisonFiles(compared)) writeFileSync(join(options.out, name), text);
  const { changedPaths, ...rest } = compared;
  if (options.json) printJson({ ...changedPaths, ...rest });
  else printLines([...describe(compared), `Written to ${options.out}`]);
  const errors = compared.failures.map((failure) => `error: ${failure}`);
  printLines(errors, process.stderr);
  return errors.length > 0 ? 1 : 0;
}
