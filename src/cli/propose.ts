import { resolve } from 'node:path';
import { CheckoutError } from '../proposals/checkout.ts';
import { proposeUpdates } from '../proposals/propose.ts';
import { describeProposals } from '../proposals/wording/report.ts';
import type { Shard } from '../shard.ts';
import { SelectionError } from '../updates/plan/select.ts';
import { folderTree } from './open-repository.ts';
import { connection, type RemoteOptions } from './remote.ts';
import { printJson, printLines } from './terminal.ts';
import { UsageError } from './usage-error.ts';

export interface ProposeOptions extends RemoteOptions {
  repo: string;
  borrowed?: string;
  maintainer?: string[];
  team?: string[];
  path?: string[];
  all?: boolean;
  shard?: Shard;
  dryRun?: boolean;
}

const SIGNAL_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

export async function propose(names: string[], options: ProposeOptions): Promise<number> {
  const { repo, maintainer: maintainers, team: teams, path: paths, shard, dryRun } = options;
  if (options.all && names.length > 0) throw new UsageError('Give either package names or --all.');
  // Only an orderly exit ends the scripts' process groups and removes the copies.
  for (const [signal, code] of Object.entries(SIGNAL_CODES)) process.once(signal, (): never => process.exit(code));
  const report = await proposeUpdates({
    ...connection(options),
    checkout: resolve(repo),
    borrowed: options.borrowed === undefined ? undefined : folderTree('--borrowed', options.borrowed),
    selection: { names, maintainers, teams, paths },
    shard,
    dryRun,
  }).catch((error: unknown) => {
    throw error instanceof SelectionError || error instanceof CheckoutError ? new UsageError(error.message) : error;
  });
  if (options.json) printJson(report);
  else printLines(describeProposals(report));
  const { notices, errors, entries } = report;
  printLines([...notices.map((text) => `note: ${text}`), ...errors.map((text) => `error: ${text}`)], process.stderr);
  return errors.length > 0 || entries.some(({ status }) => status === 'failed') ? 1 : 0;
}
