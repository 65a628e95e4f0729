import type { PackageFacts, Person } from '../map/types.ts';
import type { Account, Facts, Pull, Review } from './facts.ts';

export type Verdict = Review & { author: Account };

/** Each person's latest approval or request for changes. A plain comment changes no verdict. */
export function verdicts(pull: Pull): Verdict[] {
  const latest = new Map<number, Verdict>();
  for (const review of pull.reviews.toSorted((one, other) => one.at - other.at)) {
    const { author, state } = review;
    if (author && !author.isBot && author.id !== pull.author?.id && state !== 'COMMENTED') {
      latest.set(author.id, { ...review, author });
    }
  }
  return [...latest.values()].filter(({ state }) => state !== 'DISMISSED');
}

export function maintains(id: number | undefined, { maintainers }: PackageFacts): boolean {
  return maintainers.some((person) => person.id === id);
}

/** Those who maintain every touched package and are in the maintainers' team, where there is one. */
export function possibleMergers({ touched, standing }: Facts): Person[] {
  const team = 'unreadable' in standing ? undefined : standing.maintainersTeam;
  return (touched.packages[0]?.maintainers ?? []).filter(
    ({ id }) => touched.packages.every((facts) => maintains(id, facts)) && (team?.has(id) ?? true),
  );
}

export function lastBaseChange(pull: Pull): number {
  return Math.max(-Infinity, ...pull.timeline.filter(({ kind }) => kind === 'base-changed').map(({ at }) => at));
}

/** One whose maintainers are unknown or inherited is no orphan. */
export function isOrphan({ complete, onlyInherited, maintainers, teams }: PackageFacts): boolean {
  return complete && !onlyInherited && maintainers.length === 0 && teams.length === 0;
}
