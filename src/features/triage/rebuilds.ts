import {
  type Comparison,
  comparisonCheck,
  prepareComparisons,
  readComparison,
} from '../../core/comparison/comparison.ts';
import { readNote, writeNote } from '../../core/head-notes.ts';
import { attempt, type Pass } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import { isOurs } from '../../facts/actors.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import { hasLabel } from '../../facts/labels.ts';
import { type Rebuilds, readRebuilds, rebuildsKey, writeRebuilds } from '../../facts/rebuilds.ts';
import { failedWith } from '../../github/client/errors.ts';
import { needsFreshLook } from '../merge/index.ts';
import { noteListed } from './listed.ts';
import type { LabelRuling } from './rules/labels/changes.ts';
import { labelledSince, rebuildLabels } from './rules/labels/rebuilds.ts';

// A head's comparison is read once, and a note remembers the counts. A sweep that meets many unread heads is short of
// writes, so there the labels that it sets stand in for the note: later sweeps see them and leave the head alone.
// Labels can trail a push, so an event or a command never goes by them.

const MANY = 5;

// The checks and the labels both ask, and the snapshot does not show what the first of them learned.
const observed: WeakMap<Pull, Promise<Rebuilds | undefined>> = new WeakMap();
const amongMany: WeakSet<Pull> = new WeakSet();

/** When the check passed that announces a comparison. */
function announcedAt({ config, pull, now }: Facts): number | undefined {
  const check = comparisonCheck(config, pull, now);
  return check && (check.at ?? 0);
}

function nothingAsOf(time: number): string {
  return `No usable comparison as of ${new Date(time).toISOString()}`;
}

/** A missing comparison is sought again if its check reruns. */
function isUnread(facts: Facts): boolean {
  const [note, at] = [readNote(facts, rebuildsKey(facts)), announcedAt(facts)];
  return at !== undefined && !readRebuilds(note) && note !== nothingAsOf(at);
}

function isLabelled(facts: Facts): boolean {
  return labelledSince(facts, announcedAt(facts) ?? Infinity);
}

/** For a sweep's page, before anything asks for its counts. */
export async function prepareRebuilds(session: Session, page: readonly Facts[]): Promise<void> {
  if (rebuildLabels(session.config).length === 0) return;
  const unread: Pull[] = [];
  for (const facts of page) {
    if (facts.pull.state !== 'open' || !isUnread(facts) || observed.has(facts.pull) || amongMany.has(facts.pull))
      continue;
    if (isLabelled(facts)) observed.set(facts.pull, Promise.resolve(undefined));
    else unread.push(facts.pull);
  }
  if (unread.length < MANY) return;
  for (const pull of unread) amongMany.add(pull);
  // After a failure here, each pull request asks for itself and reports its own.
  await attempt({ errors: [] }, () => prepareComparisons(session, unread));
}

function summarise({ rebuildCountByKernel, attrdiff, rebuildsStdenv, rebuildsNixosTests }: Comparison): Rebuilds {
  const reaches: Rebuilds['reaches'] = [];
  if (rebuildsStdenv.linux) reaches.push('linux stdenv');
  if (rebuildsStdenv.darwin) reaches.push('darwin stdenv');
  if (rebuildsNixosTests) reaches.push('NixOS tests');
  return { ...rebuildCountByKernel, added: attrdiff.added.length, reaches };
}

function mayGoWithoutNote(facts: Facts): boolean {
  return amongMany.has(facts.pull) || isLabelled(facts);
}

async function fetchRebuilds(pass: Pass): Promise<Rebuilds | undefined> {
  const { session, facts } = pass;
  const key = rebuildsKey(facts);
  if (!isUnread(facts)) return readRebuilds(readNote(facts, key));
  const nothing = nothingAsOf(announcedAt(facts) ?? 0);
  const comparison = await readComparison(session, facts.pull).catch(async (error: unknown) => {
    if (failedWith(error, 'rejected')) await writeNote(pass, key, nothing);
    throw error;
  });
  if (comparison) await noteListed(pass, comparison);
  const rebuilds = comparison && summarise(comparison);
  if (!rebuilds || !mayGoWithoutNote(facts)) await writeNote(pass, key, rebuilds ? writeRebuilds(rebuilds) : nothing);
  return rebuilds;
}

/** Undefined leaves the labels and the check's review as they are. */
export function observeRebuilds(pass: Pass): Promise<Rebuilds | undefined> {
  const rebuilds = observed.get(pass.facts.pull) ?? fetchRebuilds(pass);
  observed.set(pass.facts.pull, rebuilds);
  return rebuilds;
}

function willBeLabelled({ session, facts }: Pass, rulings: readonly LabelRuling[]): boolean {
  const names = rebuildLabels(facts.config);
  const changes = rulings.flatMap(({ name, change }) => (change && hasLabel(names, name) ? [change] : []));
  if (changes.length === 0) return isLabelled(facts);
  const isLater = session.client.githubTime > (announcedAt(facts) ?? Infinity);
  return amongMany.has(facts.pull) && changes.includes('add') && isLater;
}

/** A command, an unfinished check, the maintainers' week or the base of our own update will ask for the counts again. */
function willNeedCounts({ facts, report, wrongBase }: Pass, { linux, darwin }: Rebuilds): boolean {
  const { enabled, massRebuild } = facts.config.maintainersWeek;
  if (enabled && Math.max(linux, darwin) >= massRebuild) return true;
  return wrongBase || report.errors.length > 0 || isOurs(facts.pull.author, facts.botLogin) || needsFreshLook(facts);
}

/** After the labels are set: writes the note that was put off, unless they can stand in for it. */
export async function settleRebuildsNote(
  pass: Pass,
  rebuilds: Rebuilds | undefined,
  rulings: readonly LabelRuling[],
  ruleWithoutCounts: () => LabelRuling[],
): Promise<void> {
  const { facts } = pass;
  if (!rebuilds || !isUnread(facts) || !mayGoWithoutNote(facts)) return;
  const held = new Map(rulings.map(({ name, holds }) => [name, holds]));
  const wouldFlip = ruleWithoutCounts().some(({ name, holds }) => holds !== undefined && holds !== held.get(name));
  if (wouldFlip || !willBeLabelled(pass, rulings) || willNeedCounts(pass, rebuilds)) {
    await writeNote(pass, rebuildsKey(facts), writeRebuilds(rebuilds));
  }
}
