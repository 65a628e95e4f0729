import type { Config } from '../../../../config/schema.ts';
import { isPerson } from '../../../../facts/actors.ts';
import type { Account, Facts, Message } from '../../../../facts/facts.ts';
import type { Issue, Item } from '../../../../facts/issue.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import { labelEvents } from './changes.ts';
import { type Finding, unknown } from './finding.ts';

export const DAY_MS = 86_400_000;

// GitHub stamps an event and the update that it causes a moment apart.
const SAME_MOMENT_MS = 10_000;
const REMARKS_MS = 3_600_000;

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

/** Whoever marks it as stale may go on to say why, which does not revive it. */
function withoutRemarks({ config }: Setting, item: Item): Item {
  const mark = labelEvents(item, config.labels.stale).at(-1);
  function isRemark(by: Account | null, at: number): boolean {
    return mark !== undefined && by?.id === mark.actor?.id && at - mark.at < REMARKS_MS;
  }
  return {
    ...item,
    comments: item.comments.filter(({ author, at }) => !isRemark(author, at)),
    timeline: item.timeline.filter(({ actor, at }) => !isRemark(actor, at)),
  };
}

function staleness(setting: Setting, item: Item, reviews: readonly Message[], pushedAt: number): Finding {
  const [activeAt = 0, revivedAt] = [item, withoutRemarks(setting, item)].map((each) =>
    Math.max(lastActivity(setting, each, reviews), pushedAt),
  );
  const exemption = staleExemptions(setting.config).find((name) => hasLabel(item.labels, name));
  if (exemption) return { holds: false, reason: `it is labelled "${exemption}"`, changedAt: revivedAt };
  const day = new Date(activeAt).toISOString().slice(0, 10);
  const holds = activeAt <= staleCutoff(setting);
  const changedAt = holds ? activeAt + setting.config.stale.days * DAY_MS : revivedAt;
  return { holds, reason: `a person last worked on it on ${day}`, changedAt };
}

export function issueStaleness(setting: Setting, issue: Issue): Finding {
  const found = staleness(setting, issue, [], -Infinity);
  return found.holds && issue.knownSince > staleCutoff(setting) ? unknown('its history is too long to read') : found;
}

/** `pushedAt` is GitHub's own date for a person's latest push, where that has been read. */
export function pullStaleness(facts: Facts, labels: string[], pushedAt: number | undefined): Finding {
  const { pull, botLogin, now } = facts;
  // The commits of a bot's pull request are mostly the bot's, and a date in the future is no activity.
  const committed = isPerson(pull.author, botLogin) ? pull.commits.map(({ at }) => at).filter((at) => at <= now) : [];
  return staleness(facts, { ...pull, labels }, pull.reviews, latest([...committed, pushedAt ?? 0]));
}

/** A push leaves no event, and its commits may carry old dates. Then only the time of the last update betrays it. */
export function hasUnexplainedUpdate({ pull }: Facts): boolean {
  const known = [...[...pull.comments, ...pull.reviews].map(writtenAt), ...pull.timeline.map(({ at }) => at)];
  return pull.updatedAt > latest([pull.createdAt, ...known]) + SAME_MOMENT_MS;
}
