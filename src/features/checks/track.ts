import type { Session } from '../../core/session.ts';
import type { BranchClass } from '../../facts/branches.ts';
import { RemoteHistory } from '../../github/git/history.ts';
import { type Landing, readLanding } from '../../github/git/landing.ts';
import { distinctBy } from '../../support/distinct.ts';
import { classify, primaryBranches, secondaryBranches } from './branches.ts';

export interface Stop {
  name: string;
  kind: 'branch' | 'channel';
  reached: boolean;
}

export interface Journey extends Landing {
  number: number;
  /** The base, the other branches, then the channels. Empty unless it is merged. */
  branches: Stop[];
}

/** The branches of its own release are all listed; those of others only once it has reached them. */
export async function trackPull({ client, config, repository }: Session, number: number): Promise<Journey> {
  const landing = await readLanding(client, number);
  const { commit } = landing;
  if (!commit) return { number, ...landing, branches: [] };
  const history = new RemoteHistory(client);
  const place = { config, defaultBranch: repository.defaultBranch.name, history };
  const base = classify(place, landing.base);
  const primary = await primaryBranches(place);
  const versions = new Set([base, ...primary].map(({ version }) => version));
  const channels: BranchClass[] = [];
  for (const prefix of config.branches.channels) {
    const named = (await history.branchesStartingWith(prefix)).map((name) => classify(place, name));
    channels.push(...named.filter(({ type, version }) => type.includes('channel') && versions.has(version)));
  }
  const all = [base, ...secondaryBranches(place, [base]), ...primary, ...channels];
  const stops = await Promise.all(
    distinctBy(all, ({ branch }) => branch).map(async (each): Promise<Stop[]> => {
      const lacking = await history.commitsBeyond(each.branch, commit);
      if (lacking === undefined || (lacking > 0 && each.version !== base.version)) return [];
      return [
        { name: each.branch, kind: each.type.includes('channel') ? 'channel' : 'branch', reached: lacking === 0 },
      ];
    }),
  );
  return { number, ...landing, branches: stops.flat() };
}
