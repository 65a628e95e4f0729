import { describeRoster } from '../../features/roster/describe.ts';
import { tendRoster } from '../../features/roster/tend-roster.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { connection, type RemoteOptions } from '../remote.ts';

export interface RosterOptions extends RemoteOptions {
  dryRun?: boolean;
}

export async function roster(options: RosterOptions): Promise<number> {
  const report = await tendRoster({ ...connection(options), dryRun: options.dryRun });
  const { notices, errors } = report;
  if (options.json) printJson(report);
  else printLines(describeRoster(report));
  printLines([...notices.map((text) => `note: ${text}`), ...errors.map((text) => `error: ${text}`)], process.stderr);
  return errors.length > 0 ? 1 : 0;
}
