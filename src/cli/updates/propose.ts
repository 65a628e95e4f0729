import { resolve } from 'node:path';
import { SelectionError } from '../../features/updates/plan/select.ts';
import { CheckoutError } from '../../features/updates/proposals/checkout.ts';
import { describeProposals } from '../../features/updates/wording/report.ts';
import { proposeUpdates } from '../../jobs/propose-updates.ts';
import { exitOnSignals } from '../../support/run-process.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { folderTree } from '../open-repository.ts';
import { connection, type RemoteOptions } from '../remote.ts';
import { UsageError } from '../usage-error.ts';
import { type SelectionOptions, selectionOf } from './selecting.ts';

export interface ProposeOptions extends RemoteOptions, SelectionOptions {
  repo: string;
  borrowed?: string;
  dryRun?: boolean;
  handOver?: string;
}

export async function propose(names: string[], options: ProposeOptions): Promise<number> {
  const { repo, shard, dryRun, handOver } = options;
  const selection = selectionOf(names, options);
  exitOnSignals();
  const report = await proposeUpdates({
    ...connection(options),
    checkout: resolve(repo),
    borrowed: options.borrowed === undefined ? undefined : folderTree('--borrowed', options.borrowed),
    selection,
    shard,
    dryRun,
    half: handOver === undefined ? undefined : { does: 'propose', folder: resolve(handOver) },
  }).catch((error: unknown) => {
    throw error instanceof SelectionError || error instanceof CheckoutError ? new UsageError(error.message) : error;
  });
  if (options.json) printJson(report);
  else printLines(describeProposals(report));
  const { notices, errors, entries } = report;
  printLines([...notices.map((text) => `note: ${text}`), ...errors.map((text) => `error: ${text}`)], process.stderr);
  return errors.length > 0 || entries.some(({ status }) => status === 'failed') ? 1 : 0;
}
