import { readNote } from '../../core/head-notes.ts';
import type { Pass } from '../../core/pass.ts';
import type { Facts } from '../../facts/facts.ts';
import { RESULT_KEY } from '../../facts/verdicts.ts';
import { digestOf } from '../../support/digest.ts';
import { baseCheck } from './base.ts';
import type { Check, Proposal } from './check.ts';
import { type FindingMarker, standingReviews, waivedIds } from './rules/keyed-review.ts';
import { readEntry } from './rules/result.ts';

// What a costly check found is in its review. The head's status vouches that those reviews are up to date.

/** A change, with the checks that it is put to. */
export interface Submission extends Proposal {
  checks: readonly Check[];
}

export function applicableChecks(proposal: Submission): Check[] {
  return proposal.config.checks.enabled ? proposal.checks.filter((check) => check.applies(proposal)) : [];
}

export function costlyChecks(proposal: Submission): Check[] {
  return applicableChecks(proposal).filter((check) => !check.isFree?.(proposal));
}

export function tipsOf({ session, facts }: Pass): string {
  return digestOf([facts.pull.base.commit, session.repository.defaultBranch.commit]);
}

export function standingMarkers(facts: Facts, key: string): FindingMarker[] {
  return standingReviews(facts, key).map(({ marker }) => marker);
}

/** Changes with the base, the rules, and any review that is missing, repeated, altered or dismissed. */
export function stampOf(facts: Facts, proposal: Submission, markersOf: (key: string) => FindingMarker[]): string {
  const { checks, branches } = facts.config;
  const states = costlyChecks(proposal).map((check) => [
    check.key,
    check.dependsOn?.(proposal),
    markersOf(check.key).map(({ level, digest }) => [level, digest]),
    waivedIds(facts, check.key),
  ]);
  // While the base's review stands, the others have not run.
  return digestOf([facts.pull.base.branch, waivedIds(facts, baseCheck.key), checks, branches, states]);
}

/** The costly checks that have to run. */
export function dueChecks(pass: Pass, proposal: Submission): Check[] {
  const { facts } = pass;
  const costly = costlyChecks(proposal);
  if (costly.length === 0) return [];
  const noted = readEntry(readNote(facts, RESULT_KEY), facts.pull.number);
  if (noted?.stamp !== stampOf(facts, proposal, (key) => standingMarkers(facts, key))) return costly;
  const mayHavePassed = costly.some(({ key }) =>
    standingMarkers(facts, key).some(({ tips }) => tips && tips !== tipsOf(pass)),
  );
  return mayHavePassed ? costly : [];
}
