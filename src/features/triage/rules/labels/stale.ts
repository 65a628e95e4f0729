import type { Config } from '../../../../config/schema.ts';
import { isPerson } from '../../../../facts/actors.ts';
import type { Facts, Message } from '../../../../facts/facts.ts';
import type { Issue, Item } from '../../../../facts/issue.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import { type Finding, unknown } from './finding.ts';

export const DAY_MS = 86_400_000;

// GitHub stamps an event and the update that it causes a moment apart.
const SAME_MOMENT_MS = 10_000;

type Setting = Pick<Facts, 'config' | 'botLogin' | 'now'>;

export function staleCutoff({ config, now }: Pick<Facts, 'config' | 'now'>): number {
  return now - config.stale.days * DAY_MS;
}

export function staleExemptions(config: Config): string[] {
  const { security } = config.labels;
  return [...new Set([...config.stale.exempt, ...(security ? [security] : [])])];
}

function latest(times: readonly number[]): number {
  return times.reduce((one, other) => Math.max(one, other), -Infinity);
}

function writtenAt({ at, editedAt }: Message): number {
  return editedAt ?? at;
}

/** When it was opened, or a person last did something that leaves an event. */
export function lastActivity({ config, botLogin }: Setting, item: Item, reviews: readonly Message[]): number {
  const isTracking = config.stale.tracking.some((name) => hasLabel(item.labels, name));
  const messages = [...item.comments, ...reviews].filter(({ author }) => isPerson(author, botLogin));
  const events = item.timeline.filter((event) => {
    if (event.kind === 'cross-referenced' && !isTracking) return false;
    return isPerson(event.actor, botLogin);
  });
  return latest([item.createdAt, ...messages.map(writtenAt), ...events.map(({ at }) => at)]);
}

function staleness(setting: Setting, labels: readonly string[], activeAt: number): Finding {
  const exemption = staleExemptions(setting.config).find((name) => hasLabel(labels, name));
  if (exemption) return { holds: false, reason: `it is labelled "${exemption}"` };
  const day = new Date(activeAt).toISOString().slice(0, 10);
  return { holds: activeAt <= staleCutoff(setting), reason: `a person last worked on it on ${day}` };
}

export function issueStaleness(setting: Setting, issue: Issue): Finding {
  const found = staleness(setting, issue.labels, lastActivity(setting, issue, []));
  return found.holds && issue.knownSince > staleCutoff(setting) ? unknown('its history is too long to read') : found;
}

/** `pushedAt` is GitHub's own date for a person's latest push, where that has been read. */
export function pullStaleness(facts: Facts, labels: readonly string[], pushedAt: number | undefined): Finding {
  const { pull, botLogin, now } = facts;
  // The commits of a bot's pull request are mostly the bot's, and a date in the future is no activity.
  const committed = isPerson(pull.author, botLogin) ? pull.commits.map(({ at }) => at).filter((at) => at <= now) : [];
  return staleness(facts, labels, latest([lastActivity(facts, pull, pull.reviews), ...committed, pushedAt ?? 0]));
}

/** A push leaves no event, and its commits may carry old dates. Then only the time of the last update betrays it. */
export function hasUnexplainedUpdate({ pull }: Facts): boolean {
  const known = [...[...pull.comments, ...pull.reviews].map(writtenAt), ...pull.timeline.map(({ at }) => at)];
  return pull.updatedAt > latest([pull.createdAt, ...known]) + SAME_MOMENT_MS;
}
