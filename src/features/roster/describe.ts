import type { RosterReport, SyncResult } from './types.ts';

const SYNC: Record<SyncResult['status'], string> = {
  off: 'switched off',
  failed: 'failed',
  current: 'the file is up to date',
  opened: 'proposed',
  refreshed: 'refreshed',
  open: 'waiting for a review',
  withdrawn: 'withdrawn',
  declined: 'declined',
  held: 'left alone',
};

function countOf(found: readonly unknown[] | undefined): string {
  return String(found?.length ?? 'unknown');
}

/** For the terminal and the Action's log alike. */
export function describeRoster(report: RosterReport): string[] {
  const { dryRun, maintainers, sync, invited, accounts, silent, issue, changes, requests } = report;
  return [
    ...changes.map((change) => `${dryRun ? 'would' : 'did'}: ${change}`),
    `Team sync: ${SYNC[sync.status]}${sync.pull ? ` (#${sync.pull})` : ''}.`,
    `Maintainers: ${maintainers}; invited: ${invited.length}; renamed: ${countOf(accounts?.renamed)}; ` +
      `deleted: ${countOf(accounts?.deleted)}; silent: ${countOf(silent)}.${issue ? ` The report is #${issue}.` : ''}`,
    `Reads: ${requests.reads}; writes: ${requests.writes}${dryRun ? ' (dry run)' : ''}.`,
  ];
}
