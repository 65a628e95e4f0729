import type { Config } from '../../../config/schema.ts';
import type { Account, Facts, Pull, Touched } from '../../../facts/facts.ts';
import { readMarker } from '../../../facts/marker.ts';
import { possibleMergers, verdicts } from '../../../facts/people.ts';
import { distinctBy } from '../../../support/distinct.ts';
import { describeRow } from '../wording/rows.ts';
import { whyBarred } from './bars.ts';
import { hopefulRows, ruleRows } from './checklist.ts';
import { type Command, isStop } from './commands/command.ts';
import { handedOver, openCommands, strandedReplies } from './commands/open-commands.ts';
import { parseCommands } from './commands/parse-commands.ts';
import { readReplies } from './commands/replies.ts';
import { securityLabelings } from './freeze.ts';
import { idleRuling } from './idle.ts';
import { couldAgreeJointly, packagesNeedingConsent } from './joint-consent.ts';
import { maintainsAny } from './roles.ts';
import { baseChangers, vouchingFor } from './vouching.ts';

// What the rest of upkeep may ask of the merge rules.

export { mayHoldCommand } from './commands/parse-commands.ts';
export { consentLifetime, longestWait } from './consent.ts';

/** Something may merge or must be answered, so these facts are too old to act on unless just read. */
export function needsFreshLook(facts: Facts): boolean {
  const idle = openCommands(facts).map((open) => idleRuling(facts, open));
  if (idle.includes(undefined) || strandedReplies(facts).length + readReplies(facts).duplicates.length > 0) return true;
  return handedOver(facts) !== undefined && !idle.some((ruling) => ruling?.kind === 'queued');
}

export function describesStop(description: string, config: Config): boolean {
  return parseCommands(description, config.command, true).some(isStop);
}

/** A remark in passing may never be answered, and would be found again by every sweep. */
function isPressing(command: Command): boolean {
  return !command.isAside || isStop(command);
}

/** Judges from some of a pull request's comments whether it is worth reading. It errs towards yes. */
export function mayAwaitAnswer(
  comments: { nodeId: string; body: string; isOurs: boolean; updatedAt: number }[],
  config: Config,
): boolean {
  const replies = comments.flatMap(({ body, isOurs, updatedAt }) => {
    const marker = isOurs ? readMarker(body) : undefined;
    return marker ? [{ ...marker, updatedAt }] : [];
  });
  const answeredAt = new Map(replies.map(({ answers, updatedAt }) => [answers, updatedAt]));
  if (answeredAt.size < replies.length || replies.some(({ state }) => state === 'waiting' || state === 'queued'))
    return true;
  return comments.some(
    ({ nodeId, body, isOurs, updatedAt }) =>
      !isOurs && updatedAt >= (answeredAt.get(nodeId) ?? 0) && parseCommands(body, config.command).some(isPressing),
  );
}

function canMergeAlone(facts: Facts): boolean {
  const packages = packagesNeedingConsent(facts);
  return packages.length === 0 || possibleMergers({ ...facts, touched: { ...facts.touched, packages } }).length > 0;
}

/** A sentence on why no maintainer could merge it by command, whatever its checks and conflicts are. */
export function whyNotEligible(facts: Facts): string | undefined {
  if (!facts.config.merge.enabled) return 'Merging is switched off.';
  if ('unreadable' in facts.standing) return facts.standing.unreadable;
  // GitHub forgets mergeability whenever the base moves, so a label that rested on it would come and go.
  const pull = { ...facts.pull, conflicts: undefined };
  const unmet = hopefulRows({ ...facts, pull }, facts.standing).find(({ state }) => state !== 'met');
  if (unmet) return describeRow(unmet, facts);
  const unapproved = ruleRows(facts, facts.standing).find((row) => 'rule' in row && row.rule === 'approvals');
  const barred = unapproved ? describeRow(unapproved, facts) : whyBarred(facts, facts.standing);
  if (barred) return barred;
  return canMergeAlone(facts) || couldAgreeJointly(facts) ? undefined : 'No maintainer can merge all of it.';
}

/** For one that is eligible: who may merge it, and by which of the wider rights. */
export function howEligible(facts: Facts): string {
  const vouching = 'unreadable' in facts.standing ? undefined : vouchingFor(facts, facts.standing, undefined);
  const clauses = [
    canMergeAlone(facts) ? 'a maintainer may merge it' : 'the maintainers of its packages may merge it together',
    Boolean(facts.touched.companions?.length) && 'with its companion files',
    vouching?.by === 'peer-approved' && "on another maintainer's approval",
    vouching?.isKept && 'as it is the same change that was approved',
  ];
  return clauses.filter(Boolean).join(', ');
}

export function isEligible(facts: Facts): boolean {
  return whyNotEligible(facts) === undefined;
}

/** Those of whom the rules ask whether they are committers. Asking can cost a request each. */
export function peopleWhoMatter(pull: Pull, touched: Pick<Touched, 'packages'>, config: Config): Account[] {
  const callers = [...pull.comments, ...pull.reviews].flatMap(({ author, body }) => {
    const commands = author && !author.isBot ? parseCommands(body, config.command) : [];
    if (!author || commands.length === 0) return [];
    // A maintainer may do anything that a committer may, except lift someone else's hold.
    return commands.some(({ kind }) => kind === 'unhold') || !maintainsAny({ touched }, author) ? [author] : [];
  });
  const labelers = config.merge.freezes.length > 0 ? securityLabelings(pull, config).map(({ by }) => by) : [];
  const known = [pull.author, ...baseChangers(pull)].filter((account) => account !== null);
  const people = [...known, ...verdicts(pull).map(({ author }) => author)];
  return distinctBy([...people, ...callers, ...labelers], ({ id }) => id);
}
