import { openSession } from '../../core/session.ts';
import { type Journey, trackPull } from '../../features/checks/track.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { connection, type RemoteOptions } from '../remote.ts';
import { table } from '../table.ts';

function describe({ number, title, state, base, commit, branches }: Journey): string[] {
  const heading = `#${number} ${title}`;
  if (!commit)
    return [heading, state === 'open' ? `Not merged yet; it is aimed at ${base}.` : 'Closed without a merge.'];
  const rows = branches.map(({ name, kind, reached }) => [name, kind, reached ? 'yes' : 'not yet']);
  return [
    heading,
    `Merged into ${base} as ${commit.slice(0, 12)}.`,
    '',
    ...table([['NAME', 'KIND', 'REACHED'], ...rows]),
  ];
}

export async function track(number: number, options: RemoteOptions): Promise<number> {
  const journey = await trackPull(await openSession(connection(options)), number);
  if (options.json) printJson(journey);
  else printLines(describe(journey));
  return journey.commit ? 0 : 1;
}
