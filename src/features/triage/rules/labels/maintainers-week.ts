import type { Facts, Reviewer } from '../../../../facts/facts.ts';
import { maintains, verdicts } from '../../../../facts/people.ts';
import type { PackageFacts } from '../../../../map/types.ts';
import { asReviewer, maintainedThings } from '../pings/candidates.ts';
import { pingedAt } from '../pings/history.ts';
import { type Finding, unknown } from './finding.ts';
import { DAY_MS } from './stale.ts';

export interface WeekEvidence {
  isSecurity: boolean;
  isMassRebuild: boolean;
}

type WeekFindings = Record<'awaitingMaintainer' | 'openToCommitters', Finding>;

function state(is: 'waiting' | 'open' | 'neither', reason: string): WeekFindings {
  return {
    awaitingMaintainer: { holds: is === 'waiting', reason },
    openToCommitters: { holds: is === 'open', reason },
  };
}

/** The maintainer who heard last gets a whole week too. One who reviewed unasked has heard as well. */
function weekStart(facts: Facts, thing: PackageFacts): number | undefined {
  const teams = thing.teams.flatMap(({ slug }): Reviewer[] => (slug ? [{ kind: 'team', slug }] : []));
  const pings = [...thing.maintainers.map(asReviewer), ...teams].flatMap((reviewer) => pingedAt(facts, reviewer) ?? []);
  if (pings.length > 0) return Math.max(...pings);
  return facts.pull.reviews.find(({ author }) => maintains(author?.id, thing))?.at;
}

function whyNoTimeout(facts: Facts, waiting: PackageFacts[], isMassRebuild: boolean): string | undefined {
  if (isMassRebuild) return 'a mass rebuild does not time out';
  if (facts.touched.owners.length > 0) return 'what the owners file covers does not time out';
  const objects = verdicts(facts.pull).some(
    ({ state, author }) => state === 'CHANGES_REQUESTED' && waiting.some((thing) => maintains(author.id, thing)),
  );
  return objects ? 'a maintainer asked for changes' : undefined;
}

export function weekFindings(facts: Facts, { isSecurity, isMassRebuild }: WeekEvidence): WeekFindings {
  const { pull, config, now } = facts;
  if (pull.isDraft) return state('neither', 'it is a draft');
  const approvers = verdicts(pull).flatMap(({ state, author }) => (state === 'APPROVED' ? [author.id] : []));
  const waiting = maintainedThings(facts).filter(
    (thing) => thing.maintainers.length > 0 && ![pull.author?.id, ...approvers].some((id) => maintains(id, thing)),
  );
  if (waiting.length === 0) return state('neither', 'it lacks no endorsement by a maintainer');
  if (isSecurity) return state('open', 'a security change does not wait');
  const starts = waiting.map((thing) => weekStart(facts, thing)).filter((start) => start !== undefined);
  if (starts.length === 0) return state('neither', 'no maintainer has been pinged');
  if (starts.length < waiting.length) return state('waiting', 'the maintainers of one package have not been pinged');
  const obstacle = whyNoTimeout(facts, waiting, isMassRebuild);
  if (obstacle) return state('waiting', obstacle);
  const end = Math.max(...starts) + config.maintainersWeek.days * DAY_MS;
  const when = `${new Date(end).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  if (now < end) return state('waiting', `the maintainers have until ${when}`);
  if (pull.pathsComplete) return state('open', `the maintainers' time ended on ${when}`);
  const unsure = unknown('not all files are known');
  return { awaitingMaintainer: unsure, openToCommitters: unsure };
}
