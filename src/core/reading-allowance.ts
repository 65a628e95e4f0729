import type { Pull } from '../facts/facts.ts';
import { OverAllowance, Pace, ReadingAllowance } from '../map/allowance.ts';
import { digestOf } from '../support/digest.ts';
import { readNote, writeNote } from './head-notes.ts';
import type { Pass } from './pass.ts';
import type { Session } from './session.ts';
import type { Shelf } from './shelf.ts';

// Each look at a pull request has one allowance, for whatever reads the files that it proposes.

const NOTE = /^Not read: it takes (.+)\.$/;

interface Run {
  pace: Pace;
  /** By head and key, that of the latest look, so that a run does not try again before its note is written. */
  latest: Map<string, ReadingAllowance>;
  shelf?: Shelf | undefined;
}

const runs: WeakMap<Session, Run> = new WeakMap();
const allowances: WeakMap<Pull, ReadingAllowance> = new WeakMap();

function runOf(session: Session): Run {
  const run = runs.get(session) ?? { pace: new Pace(), latest: new Map() };
  runs.set(session, run);
  return run;
}

/** Anyone can propose somebody else's commit to another branch, where it is a larger change. */
function noteKey({ number, base }: Pull): string {
  return `allowance-${digestOf([number, base.branch]).slice(0, 8)}`;
}

/** It is spent from the start for a head that has run out before. */
export function allowanceOf(session: Session, pull: Pull): ReadingAllowance {
  const known = allowances.get(pull);
  if (known) return known;
  const { pace, latest, shelf } = runOf(session);
  const key = `${pull.head.commit} ${noteKey(pull)}`;
  const excess = latest.get(key)?.excess ?? NOTE.exec(readNote({ pull }, noteKey(pull)) ?? '')?.[1];
  const allowance = new ReadingAllowance(pace, excess, shelf?.keep.bind(shelf, pull.number));
  latest.set(key, allowance);
  allowances.set(pull, allowance);
  return allowance;
}

/** Pull requests that are looked at from here on share it. */
export function useShelf(session: Session, shelf: Shelf | undefined): void {
  runOf(session).shelf = shelf;
}

/** `unknown` is given what the reading would have taken. */
export async function unlessOver<Result>(
  reading: Promise<Result>,
  unknown: (excess: string) => Result,
): Promise<Result> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof OverAllowance) return unknown(error.message);
    throw error;
  }
}

/** Lets the app's waiting events go between costly heads. Only for work that writes nothing. */
export async function givingWay<Result>(session: Session, work: () => Promise<Result>): Promise<Result> {
  const { pace } = runOf(session);
  pace.meanwhile = session.options.giveWay;
  try {
    return await work();
  } finally {
    pace.meanwhile = undefined;
  }
}

export async function noteExcess(pass: Pass): Promise<void> {
  const { pull } = pass.facts;
  const { excess } = allowanceOf(pass.session, pull);
  if (excess === undefined || pull.state !== 'open') return;
  pass.report.notices.push(`Reading its files takes ${excess}, so what it does to packages is unknown until a push.`);
  await writeNote(pass, noteKey(pull), `Not read: it takes ${excess}.`);
}
