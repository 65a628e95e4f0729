// A seeded population of open pull requests. Its proportions are an estimate of nixpkgs', not a measurement.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const DAY = 24 * 3_600_000;
const COMMITTERS = 230;
const CHECKS = 25;
// The first sweep waits out GitHub's hourly limit on writes, for days of simulated time.
const CONFIG = 'preset: nixpkgs\nsweep: { fullMinutes: 100000 }\n';
const BY_NAME = /^[^/]+\/[^/]+\/package\.nix$/;
export const MERGE = '@NixOS/nixpkgs-merge-bot merge';
const PROSE = 'Built on x86_64-linux and ran the binaries; the changelog lists nothing that breaks. '.repeat(4);

/** Everyone on the checkout's maintainer list has an account; nine in ten have joined the team. */
export function worldOf(folder) {
  const list = readFileSync(join(folder, 'maintainers/maintainer-list.nix'), 'utf8');
  const byLogin = new Map();
  const ids = new Set();
  for (const [, login, id] of list.matchAll(/github = "([a-z\d][\w-]*)";\s*githubId = (\d+);/gi)) {
    if (!ids.has(id) && login !== 'r-ryantm') byLogin.set(login.toLowerCase(), [login, Number(id)]);
    ids.add(id);
  }
  const people = [...byLogin.values()];
  const logins = people.map(([login]) => login);
  return {
    repository: 'NixOS/nixpkgs',
    folder,
    token: 'app',
    mergeQueue: false,
    users: { ...Object.fromEntries(people), 'r-ryantm': 2_000_000_001 },
    teams: {
      'nixpkgs-committers': {
        access: 'write',
        members: logins.filter((_, index) => index % 20 === 1).slice(0, COMMITTERS),
      },
      'nixpkgs-maintainers': { access: 'triage', members: logins.filter((_, index) => index % 10 !== 0) },
    },
    branches: {
      master: { '.github/upkeep.yml': CONFIG },
      staging: { 'staged.md': 'ahead' },
      'release-26.05': { 'released.md': 'ahead' },
    },
  };
}

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function filesUnder(folder, top, name) {
  const paths = readdirSync(join(folder, top), { recursive: true }).filter((path) => name.test(path));
  return paths.sort().map((path) => `${top}/${path}`);
}

function withNewVersion(text) {
  return `${text.replace(/(version = "[^"$]*)"/, '$1.1"')}\n`;
}

function kindsOfChange(folder, pick) {
  const byName = filesUnder(folder, 'pkgs/by-name', BY_NAME);
  const python = filesUnder(folder, 'pkgs/development/python-modules', /^[^/]+\/default\.nix$/);
  const applications = filesUnder(folder, 'pkgs/applications', /\.nix$/);
  const modules = filesUnder(folder, 'nixos/modules', /\.nix$/);
  const shared = [...filesUnder(folder, 'lib', /^[^/]+\.nix$/), ...filesUnder(folder, 'doc', /\.md$/)];
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  const bumped = (paths) => Object.fromEntries(paths.map((path) => [path, withNewVersion(read(path))]));
  const some = (paths, count) => Array.from({ length: count }, () => pick(paths));
  const update = (path) => ({ title: `${path.split('/').at(-2)}: 1.0 -> 1.0.1`, files: bumped([path]) });
  function move(name) {
    const from = pick(python);
    const to = `pkgs/by-name/mo/moved-${name}/package.nix`;
    return { title: `moved-${name}: move to pkgs/by-name`, renames: { [from]: to } };
  }
  // Per thousand.
  return [
    [500, () => update(pick(byName))],
    [
      130,
      (name) => ({
        title: `new-${name}: init at 1.0`,
        files: { [`pkgs/by-name/ne/new-${name}/package.nix`]: read(pick(byName)) },
      }),
    ],
    [140, () => update(pick(python))],
    [50, () => update(pick(applications))],
    [80, () => ({ title: 'nixos/service: add an option', files: bumped(some(modules, 2)) })],
    [30, () => ({ title: 'doc: reword', files: bumped([pick(shared)]) })],
    [45, () => ({ title: 'various: update', files: bumped([...some(byName, 4), ...some(python, 2)]) })],
    [20, move],
    [5, () => ({ title: 'treewide: tidy', files: bumped(some(byName, 150)) })],
  ];
}

/** Updates of by-name packages by r-ryantm, each with a maintainer who may merge it. */
export function openMergeable(github, world, count) {
  const random = seeded(20_260_702);
  const read = (path) => readFileSync(join(world.folder, path), 'utf8');
  const paths = filesUnder(world.folder, 'pkgs/by-name', BY_NAME);
  const members = new Set(world.teams['nixpkgs-maintainers'].members);
  // Otherwise the first merge would cost each of the others its label for a first contribution.
  github.merge(github.open({ by: 'r-ryantm', files: { 'merged.md': 'before' } }), {
    by: world.teams['nixpkgs-committers'].members[0],
  });
  const opened = [];
  while (opened.length < count) {
    const [path] = paths.splice(Math.floor(random() * paths.length), 1);
    const by = /^ *maintainers = with (?:lib\.)?maintainers; \[\s*([\w-]+)/m.exec(read(path))?.[1];
    if (!members.has(by)) continue;
    const title = `${path.split('/').at(-2)}: 1.0 -> 1.0.1`;
    const pull = github.open({ by: 'r-ryantm', title, files: { [path]: withNewVersion(read(path)) } });
    github.checks(pull, { 'no PR failures': 'success' });
    opened.push({ pull, by, title });
  }
  return opened;
}

/** Commands that are answered or left waiting. Returns what happens next, which changes some of the replies. */
export function giveCommands(github, world, opened) {
  const [committer] = world.teams['nixpkgs-committers'].members;
  const say = (verb) => MERGE.replace(/merge$/, verb);
  const kinds = [
    { body: MERGE },
    { body: MERGE, next: (pull) => github.checks(pull, { 'no PR failures': 'failure' }) },
    { body: MERGE, next: (pull) => github.review(pull, { by: committer, state: 'request-changes' }) },
    { body: MERGE, caller: 'r-ryantm' },
    { body: say('merge after 3d') },
    { body: say('status') },
    { body: say('hold') },
  ];
  const given = opened.map((each, index) => ({ ...each, ...kinds[index % kinds.length] }));
  for (const { pull, by, caller = by, body } of given) {
    github.checks(pull, { 'no PR failures': 'pending' });
    github.comment(pull, { by: caller, body });
  }
  return () => {
    for (const { pull, next } of given) next?.(pull);
  };
}

/** As if nixpkgs' evaluation had just run on the head. */
export function compare(github, pull, rebuilds) {
  const changed = Array.from({ length: rebuilds }, (_, index) => `package${index}`);
  const paths = {
    attrdiff: { added: [], changed, removed: [] },
    rebuildsByKernel: { linux: changed, darwin: changed },
  };
  const artifacts = { comparison: { 'changed-paths.json': JSON.stringify(paths) } };
  github.workflowRun(pull, { workflow: 'pull-request-target.yml', artifacts });
  github.checks(pull, { 'Eval Summary': 'success' });
  github.dropEvents();
}

/** Opened evenly over so many days, with a long tail of comments and reviews, and a command on one in a hundred. */
export function openPulls(github, world, count, days, withComparisons) {
  const random = seeded(20_260_701);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const tail = (mean) => Math.floor(-Math.log(random()) * (mean + 0.5));
  const kinds = kindsOfChange(world.folder, pick).flatMap(([weight, make]) => Array(weight).fill(make));
  const people = world.teams['nixpkgs-maintainers'].members;
  const checks = Object.fromEntries(Array.from({ length: CHECKS }, (_, index) => [`build ${index}`, 'success']));
  for (let index = 0; index < count; index++) {
    const by = random() < 0.2 ? 'r-ryantm' : pick(people);
    const other = () => pick(people.slice(0, 500).filter((login) => login !== by));
    const base = pick([...Array(17).fill('master'), 'staging', 'staging', 'release-26.05']);
    const pull = github.open({ by, base, draft: random() < 0.15, ...pick(kinds)(index) });
    github.checks(pull, { ...checks, 'no PR failures': random() < 0.85 ? 'success' : 'failure' });
    for (let left = random() < 0.002 ? 130 : tail(2.5); left > 0; left--)
      github.comment(pull, { by: other(), body: PROSE });
    for (let left = tail(1.2); left > 0; left--) {
      github.review(pull, {
        by: other(),
        state: pick(['approve', 'approve', 'comment', 'comment', 'request-changes']),
        body: PROSE,
      });
    }
    if (random() < 0.01) github.comment(pull, { by: other(), body: MERGE });
    github.dropEvents();
    github.advance(Math.round((days * DAY) / count / 1000) * 1000);
  }
  if (withComparisons) for (let pull = 1; pull <= count; pull++) compare(github, pull, 1 + tail(5));
}
