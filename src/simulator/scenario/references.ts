import { closest } from 'fastest-levenshtein';
import type { World } from '../github/index.ts';
import type { Case, Step } from './schema.ts';

const NEEDS_NO_PULL: Step['kind'][] = ['open', 'commit', 'wait', 'run'];

function unknown(what: string, names: (string | undefined)[], known: string[]): string[] {
  return names
    .filter((name) => name !== undefined)
    .filter((name) => !known.includes(name))
    .map((name) => `unknown ${what} "${name}"${known.length > 0 ? `; the nearest is "${closest(name, known)}"` : ''}`);
}

function at(place: string, problems: string[]): string[] {
  return problems.map((problem) => `${place}: ${problem}`);
}

function userProblems({ users, teams }: World): string[] {
  const logins = Object.keys(users);
  const shared = logins.flatMap((login) => {
    const first = logins.find((other) => users[other] === users[login]);
    return first === login ? [] : [`users.${login}: id ${users[login]} already belongs to "${first}"`];
  });
  const strangers = Object.entries(teams).flatMap(([slug, { members }]) =>
    at(`teams.${slug}.members`, unknown('user', members, logins)),
  );
  return [...shared, ...strangers];
}

function branchProblems({ branches }: World): string[] {
  const names = Object.keys(branches);
  if (names.length === 0) return ['branches: name at least one, or take the default branch from a folder with --repo'];
  return Object.entries(branches).flatMap(([name, content], index) => {
    // JavaScript orders such keys first, which would silently change the default branch.
    if (/^\d+$/.test(name)) return [`branches.${name}: a branch name cannot be digits only`];
    if (typeof content !== 'string' || names.slice(0, index).includes(content)) return [];
    return [`branches.${name}: "${content}" is not a branch listed before it`];
  });
}

function stepProblems(world: World, step: Step): string[] {
  const users = Object.keys(world.users);
  const branches = Object.keys(world.branches);
  switch (step.kind) {
    case 'open': {
      const { by, base, from, picks } = step.with;
      return [...unknown('user', [by], users), ...unknown('branch', [base, from, picks], branches)];
    }
    case 'commit':
      return unknown('branch', [step.with.branch], branches);
    case 'unrequest':
      return unknown('user', [step.with.by], users).concat(
        unknown('user or team', [step.with.user], [...users, ...Object.keys(world.teams)]),
      );
    case 'checks':
    case 'checkRun':
    case 'wait':
    case 'run':
      return [];
    default:
      return unknown('user', [step.with.by], users);
  }
}

function caseProblems(world: World, { name, steps, expect }: Case): string[] {
  const problems: string[] = [];
  let opened = false;
  for (const [index, step] of steps.entries()) {
    opened ||= step.kind === 'open';
    const early = opened || NEEDS_NO_PULL.includes(step.kind) ? [] : ['no pull request has been opened yet'];
    problems.push(...at(`case "${name}", step ${index + 1} (${step.kind})`, [...early, ...stepProblems(world, step)]));
  }
  if (!opened && Object.keys(expect ?? {}).length > 0) {
    problems.push(`case "${name}": expect describes a pull request, but none is opened`);
  }
  return problems;
}

/** Names that point at nothing, which the schema of a single file cannot see. */
export function brokenReferences(world: World, cases: Case[]): string[] {
  return [...userProblems(world), ...branchProblems(world), ...cases.flatMap((each) => caseProblems(world, each))];
}
