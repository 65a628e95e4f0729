import { isPerson } from '../../../../facts/actors.ts';
import type { Commit, Facts } from '../../../../facts/facts.ts';
import { DAY_MS, hasUnexplainedUpdate, lastActivity } from '../labels/stale.ts';

// An old pull request calls nobody, or going live would call everybody at once.

function cutoffOf({ config, now }: Facts): number {
  return now - config.reviews.idleDays * DAY_MS;
}

/** Idle, unless someone has pushed. */
export function isQuiet(facts: Facts): boolean {
  return lastActivity(facts, facts.pull, facts.pull.reviews) <= cutoffOf(facts);
}

function recentCommits(facts: Facts): Commit[] {
  return facts.pull.commits.filter(({ at }) => at > cutoffOf(facts));
}

/** An ordinary push leaves no event, so only the push log can tell whether there was one, and whose. */
export function hingesOnPush(facts: Facts): boolean {
  if (facts.pull.updatedAt <= cutoffOf(facts) || !isQuiet(facts)) return false;
  return recentCommits(facts).length > 0 || hasUnexplainedUpdate(facts);
}

/** `pushedAt` is a person's latest push: undefined until the log is read, and 0 where it shows none. */
export function isIdle(facts: Facts, pushedAt: number | undefined): boolean {
  if (!isQuiet(facts)) return false;
  if (pushedAt === undefined) return !hingesOnPush(facts);
  if (pushedAt > 0) return pushedAt <= cutoffOf(facts);
  // The log may be unreadable. Then the commits' own word is all there is.
  return !recentCommits(facts).some(
    ({ at, people = [] }) =>
      at <= facts.now &&
      people.every(({ name }) => isPerson({ id: 0, login: name, isBot: name.endsWith('[bot]') }, facts.botLogin)),
  );
}
