import { nearest } from '../../config/explain-issue.ts';
import type { World } from '../github/index.ts';
import { describesItem } from './expectations.ts';
import { subjectOf } from './perform.ts';
import type { Case } from './schema.ts';
import type { ActStep, Step } from './step-schema.ts';
import { worldOf } from './worlds.ts';

const BUILT_IN_USERS = ['github-actions[bot]', 'upkeep[bot]', 'ci[bot]'];

/** What the steps so far have brought into being. */
interface Known {
  users: string[];
  teams: string[];
  branches: string[];
  pull: boolean;
  item: boolean;
  /** A run has passed that may have opened pull requests of its own, on branches of its own. */
  open: boolean;
}

function unknown(what: string, names: (string | undefined)[], known: string[]): string[] {
  return names
    .filter((name) => name !== undefined)
    .filter((name) => !known.includes(name))
    .map((name) => `unknown ${what} "${name}"${known.length > 0 ? `; the nearest is "${nearest(name, known)}"` : ''}`);
}

function at(place: string, problems: string[]): string[] {
  return problems.map((problem) => `${place}: ${problem}`);
}

function userProblems({ users, teams }: World): string[] {
  const logins = Object.keys(users);
  const owners = new Map(logins.toReversed().map((login) => [users[login], login]));
  const shared = logins.flatMap((login) => {
    const first = owners.get(users[login]);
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

function branchesIn({ kind, with: step }: ActStep): (string | undefined)[] {
  if (kind === 'open') return [step.base, step.from, step.picks];
  if (kind === 'commit' && step.repository === undefined) return [step.from ?? step.branch];
  return kind === 'retarget' ? [step.base] : [];
}

function nameProblems(known: Known, step: ActStep): string[] {
  const { by, of, author, user, team }: Record<string, unknown> = step.kind === 'checks' ? {} : step.with;
  const text = (...values: unknown[]): string[] => values.filter((value) => typeof value === 'string');
  const asksReview = step.kind === 'request' || step.kind === 'unrequest';
  // Anything after the name makes it a revision, such as master~1.
  const branches = known.open ? [] : text(...branchesIn(step)).map((name) => name.replace(/[~^].*/, ''));
  return [
    ...unknown(
      'user',
      text(by, of, author, asksReview || step.kind === 'signUp' || user).filter(
        (login) => !BUILT_IN_USERS.includes(login),
      ),
      known.users,
    ),
    ...(asksReview ? unknown('user or team', text(user), [...known.users, ...known.teams]) : []),
    ...unknown('team', text(team), known.teams),
    ...unknown('branch', branches, known.branches),
  ];
}

function learn(known: Known, { kind, with: step }: ActStep): void {
  known.pull ||= kind === 'open';
  known.item ||= kind === 'open' || kind === 'issue';
  if (kind === 'open' && step.head !== undefined) known.branches.push(step.head);
  if (kind === 'commit' && step.from !== undefined) known.branches.push(step.branch);
  if (kind === 'signUp') known.users.push(step.user);
  if (kind === 'rename') known.users.push(step.to);
}

function stepProblems(known: Known, step: Step): string[] {
  switch (step.kind) {
    case 'run':
      known.open ||= !['events', 'sweep', 'full-sweep'].includes(step.with);
      return [];
    case 'wait':
    case 'fault':
    case 'expect':
      return [];
    case 'meanwhile':
      return step.with.steps.flatMap((inner) => stepProblems(known, inner));
    default: {
      const subject = subjectOf(step);
      const early = subject && !known[subject] && !known.open ? ['no pull request has been opened yet'] : [];
      const needless = !subject && step.on !== undefined ? ['acts on no pull request, so it takes no "on"'] : [];
      const problems = [...early, ...needless, ...nameProblems(known, step)];
      learn(known, step);
      return problems;
    }
  }
}

function worldProblems(world: World): string[] {
  return [...userProblems(world), ...branchProblems(world)];
}

function caseProblems(shared: World, each: Case): string[] {
  const { name, steps, expect = {} } = each;
  const world = worldOf(shared, each);
  const [users = [], teams = [], branches = []] = [world.users, world.teams, world.branches].map(Object.keys);
  const known = { users, teams, branches, pull: false, item: false, open: false };
  const problems = [
    ...(each.world ? at(`case "${name}", world`, worldProblems(world)) : []),
    ...steps.flatMap((step, index) =>
      at(`case "${name}", step ${index + 1} (${step.kind})`, stepProblems(known, step)),
    ),
  ];
  if (!known.item && !known.open && describesItem(expect)) {
    problems.push(`case "${name}": expect describes a pull request, but none is opened`);
  }
  return problems;
}

/** Names that point at nothing, which the schema of a single file cannot see. */
export function brokenReferences(world: World, cases: Case[]): string[] {
  return [...worldProblems(world), ...cases.flatMap((each) => caseProblems(world, each))];
}
