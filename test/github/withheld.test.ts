import { describe, expect, onTestFinished, test } from 'vitest';
import { fieldsOf } from '../../src/github/client/withheld.ts';
import { runBot } from '../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../src/simulator/github/index.ts';
import { fileOf, recipe, worldOf } from '../app/harness.ts';
import { SeededRandom } from '../nix/language/seeded-random.ts';

const REPOSITORY = 'example/packages';
const CONFIG = '{ merge: { blockingLabels: [blocked] } }';
const MINUTE = 60_000;
const SWEEP = { kind: 'sweep', all: true } as const;

/** Each makes a pull request that must not merge. */
const OBSTACLES: Record<string, (github: SimulatedGitHub, number: number) => unknown> = {
  status: (github, number) => github.checks(number, { lint: 'failure' }),
  'check run': (github, number) => github.checkRun(number, { name: 'test', result: 'failure', workflow: 'Tests' }),
  'check of one app, which another passes': (github, number) => {
    github.checkRun(number, { name: 'scan', result: 'failure', app: 'one[bot]' });
    github.checkRun(number, { name: 'scan', result: 'success', app: 'other[bot]' });
  },
  objection: (github, number) => github.review(number, { by: 'owner', state: 'request-changes', body: 'No.' }),
  hold: (github, number) => github.comment(number, { by: 'owner', body: '/hold' }),
  'hold in the description': (github, number) => github.reword(number, { by: 'committer', body: '/hold' }),
  title: (github, number) => github.reword(number, { by: 'committer', title: 'WIP: do not merge' }),
  label: (github, number) => github.label(number, { by: 'owner', name: 'blocked' }),
  draft: (github, number) => github.draft(number, { by: 'committer' }),
  'outside file': (github, number) => github.push(number, { by: 'committer', files: { 'flake.nix': '{ }' } }),
};

async function stage(world = {}) {
  const base = worldOf(REPOSITORY, 200, { '.github/upkeep.yml': CONFIG });
  const teams = { ...base.teams, owners: { access: 'write' as const, members: ['committer', 'owner'] } };
  const github = await startGitHub({
    ...base,
    users: { ...base.users, owner: 14, 'one[bot]': 15, 'other[bot]': 16, 'inhouse[bot]': 17 },
    teams,
    labels: ['blocked'],
    ...world,
  });
  onTestFinished(() => github.close());
  let opened = 0;
  /** With something in every list, so that every field is reached. */
  function open(prepare: (github: SimulatedGitHub, number: number) => unknown = () => {}, command = true) {
    const tool = (opened++ % 200) + 1;
    const files = { [fileOf(tool)]: recipe(`tool${tool}`, `1.${opened}`) };
    const number = github.open({ by: 'committer', title: `tool${tool}: update`, files });
    github.checks(number, { build: 'success' });
    github.checkRun(number, { name: 'test', result: 'success' });
    github.label(number, { by: 'owner', name: 'blocked' });
    github.unlabel(number, { by: 'owner', name: 'blocked' });
    github.request(number, { by: 'committer', user: 'owners' });
    github.review(number, { by: 'stranger', state: 'comment', body: 'Fine.' });
    github.edit(number, { by: 'stranger', body: 'Very fine.', review: true });
    github.comment(number, { by: 'stranger', body: 'Nice.' });
    github.edit(number, { by: 'stranger', body: 'Very nice.' });
    github.reword(number, { by: 'committer', body: 'An update.' });
    prepare(github, number);
    github.advance(MINUTE);
    if (command) github.comment(number, { by: 'keeper', body: '/merge' });
    github.advance(MINUTE);
    return number;
  }
  async function run(trigger) {
    const sleep = async (milliseconds: number) => github.advance(milliseconds);
    const report = await runBot({ apiUrl: github.url, token: github.token, repository: REPOSITORY, trigger, sleep });
    return [
      ...report.errors,
      ...(report.stopped ? [report.stopped] : []),
      ...report.pulls.flatMap(({ errors }) => errors),
    ];
  }
  /** Forbids it in the queries that `within` picks. Returns whether GitHub has since refused it. */
  function forbid(path: string, within = /./) {
    const pattern = new RegExp(`^repository\\.(pullRequest|e\\d+|next\\d+|open\\.nodes)\\.${path}$`);
    let wasMet = false;
    github.intercept(({ query = '', isWrite }, serve) => {
      github.withhold(within.test(query) && !isWrite ? pattern : undefined);
      const answer = serve();
      const keys = (answer.body?.errors ?? []).map((fault) =>
        fault.path?.filter((step) => typeof step === 'string').join('.'),
      );
      wasMet ||= keys.some((each) => pattern.test(each));
      return answer;
    });
    return () => wasMet;
  }
  return { github, open, run, forbid, tend: (number: number) => run({ kind: 'pull', number }) };
}

/** Every field of a pull request that the bot asks for on the way to a merge, and whether it is marked optional. */
async function askedFields() {
  const { github, open, tend } = await stage();
  const fields = new Map<string, boolean>();
  github.intercept(({ query, isWrite }, serve) => {
    for (const { path, optionalAt } of query && !isWrite ? fieldsOf(query) : []) {
      const [, inPull] = /^repository\.pullRequest\.(.*)/.exec(path) ?? [];
      if (inPull && !inPull.endsWith('__typename'))
        fields.set(inPull, optionalAt !== undefined && fields.get(inPull) !== false);
    }
    return serve();
  });
  const number = open();
  expect([await tend(number), github.pull(number).state]).toEqual([[], 'merged']);
  const those = (wanted: boolean) => [...fields].flatMap(([path, isOptional]) => (isOptional === wanted ? [path] : []));
  const optional = those(true);
  const outermost = optional.filter((path) => !optional.some((other) => path.startsWith(`${other}.`)));
  return { optional, outermost, needed: those(false) };
}

let asked: ReturnType<typeof askedFields> | undefined;
const fields = () => (asked ??= askedFields());

function sample<T>(items: T[], count: number, seed: number) {
  const random = new SeededRandom(seed);
  return Array.from({ length: count }, () => random.pick(items));
}

function expectTold({ state, comments }, path: string) {
  expect({ path, state, comments }).toEqual({
    path,
    state: 'open',
    comments: [expect.stringMatching(/^@keeper I will not merge this.*not accessible.*An administrator can/s)],
  });
}

describe('a field that grants nothing', () => {
  test('loses no label, ping, reply or merge', async () => {
    const { github, open, tend, forbid } = await stage();
    const usual = open(undefined, false);
    await tend(usual);
    const { optional, outermost } = await fields();
    const onlyForRoutine = ['createdAt', 'commits.nodes.commit.committedDate', 'last.nodes.commit.parents'];
    expect(outermost).toEqual(expect.arrayContaining(onlyForRoutine));
    for (const path of optional) {
      forbid(path);
      const number = open(undefined, false);
      if (outermost.includes(path)) {
        expect([path, await tend(number)]).toEqual([path, []]);
        const { labels } = github.pull(usual);
        expect(github.pull(number), path).toMatchObject({ labels, reviewers: ['keeper', 'owners'] });
      }
      github.comment(number, { by: 'keeper', body: `/merge ${github.pull(number).head}` });
      // Without its fork's name, nothing shows who pushed.
      if (path.startsWith('headRepository')) github.review(number, { by: 'owner', state: 'approve' });
      github.advance(MINUTE);
      expect([path, await tend(number), github.pull(number).state]).toEqual([path, [], 'merged']);
    }
  });

  test('lets nothing merge that should not, with all of them withheld or any one', async () => {
    const { github, open, run, forbid } = await stage();
    const { outermost } = await fields();
    const numbers = Object.values(OBSTACLES).map((obstacle) => open(obstacle));
    for (const path of [`(${outermost.join('|')})`, ...sample(outermost, 1, 1)]) {
      forbid(path);
      expect(await run(SWEEP)).toEqual([]);
      const merged = Object.keys(OBSTACLES).filter((_, index) => github.pull(numbers[index]).state !== 'open');
      expect([path, merged]).toEqual([path, []]);
      for (const number of numbers)
        github.comment(number, { by: 'keeper', body: `/merge ${github.pull(number).head}` });
      github.advance(MINUTE);
    }
  });

  test('loses nothing in a sweep', async () => {
    const { github, open, run, forbid } = await stage();
    const paths = (await fields()).optional.filter((path) => !path.startsWith('headRepository'));
    for (const path of ['mergeable', 'authorAssociation', ...sample(paths, 4, 2)]) {
      forbid(path);
      const [commanded, other] = [open(), open(undefined, false)];
      expect([path, await run(SWEEP), github.pull(commanded).state]).toEqual([path, [], 'merged']);
      expect(github.pull(other).reviewers, path).toContain('keeper');
    }
  });

  test("a private app's checks count, beyond the first page too", async () => {
    const { github, open, run, tend } = await stage({ token: 'workflow' });
    const withChecks = (last: 'success' | 'failure') => (_, number: number) => {
      for (let index = 0; index <= 100; index++) {
        const result = index === 100 ? last : 'success';
        github.checkRun(number, { name: `job ${index}`, result, app: 'inhouse[bot]', private: true });
      }
    };
    const numbers = [open(withChecks('success')), open(withChecks('failure'))];
    expect([await tend(numbers[0]), await tend(numbers[1])]).toEqual([[], []]);
    numbers.push(open(withChecks('success')), open(withChecks('failure')));
    expect(await run(SWEEP)).toEqual([]);
    expect(numbers.map((number) => github.pull(number).state)).toEqual(['merged', 'open', 'merged', 'open']);
  });

  test('a team that cannot be seen is still someone who is asked', async () => {
    const files = { '.github/upkeep.yml': '{ labels: { needsReviewer: wanted } }' };
    const { github, tend } = await stage({ token: 'workflow', branches: { main: files } });
    for (const number of [1, 2]) github.open({ by: 'stranger', files: { README: `${number}` } });
    github.request(1, { by: 'committer', user: 'owners' });
    expect([await tend(1), await tend(2)]).toEqual([[], []]);
    expect(github.pulls().map(({ labels }) => labels.includes('wanted'))).toEqual([false, true]);
  });

  test('is dropped from the query where a scope that the token lacks fails all of it', async () => {
    const { github, open, tend } = await stage();
    github.intercept(({ query = '' }, serve) => {
      const slugs = fieldsOf(query || '{ id }').filter(({ path }) => path.endsWith('requestedReviewer.slug'));
      const errors = slugs.map(({ node: { loc } }) => ({
        type: 'INSUFFICIENT_SCOPES',
        locations: [{ line: loc?.startToken.line, column: loc?.startToken.column }],
        message: 'Your token has not been granted the required scopes to execute this query.',
      }));
      return errors.length > 0 ? { status: 200, body: { errors } } : serve();
    });
    const number = open();
    expect([await tend(number), github.pull(number).state]).toEqual([[], 'merged']);
  });
});

describe('any other field', () => {
  test('refuses aloud', async () => {
    const { github, open, tend, forbid } = await stage();
    const { needed } = await fields();
    const unreached: string[] = [];
    let number = open();
    for (const path of needed) {
      const wasMet = forbid(path);
      const errors = await tend(number);
      expect([path, errors.length > 0]).toEqual([path, wasMet()]);
      if (wasMet()) {
        expectTold(github.pull(number), path);
        // The simulator validates each new query at length, so one pull request serves for as long as it stays open.
        github.deleteComment(number, { by: 'owner', of: github.pull(number).allComments.at(-1)?.author });
      } else {
        unreached.push(path);
        number = open();
      }
    }
    // Such as who queued it, where nobody has.
    expect(unreached.length).toBeLessThan(needed.length / 5);
  });

  test('refuses aloud in a sweep, once, and merges when it can be read again', async () => {
    const { github, open, run, forbid } = await stage();
    const outermost = (await fields()).needed.filter((path) => !/\.|^(number|updatedAt)$/.test(path));
    for (const path of sample(outermost, 5, 3)) {
      forbid(path);
      const number = open();
      expect(await run(SWEEP)).toEqual([expect.stringMatching(/not accessible/)]);
      github.takeCounts();
      await run(SWEEP);
      expect(github.takeCounts().writes).toBe(0);
      expectTold(github.pull(number), path);
      forbid('nothing');
      expect([path, await run(SWEEP), github.pull(number).state]).toEqual([path, [], 'merged']);
    }
  });

  test.each(['pull', 'sweep'])('refuses aloud on a later page: %s', async (kind) => {
    const { github, open, run, forbid } = await stage();
    const number = open((_, number) => {
      for (let index = 0; index < 100; index++) github.checks(number, { [`job ${index}`]: 'success' });
    });
    forbid('.*contexts.nodes.state', /after: "/);
    await run({ kind, number, all: true });
    expectTold(github.pull(number), kind);
    expect(github.pull(number).comments[0]).toContain('Checks: read');
  });

  test('takes back what was queued', async () => {
    const { github, open, tend, forbid } = await stage({ mergeQueue: true });
    const number = open();
    await tend(number);
    expect(github.pull(number).state).toBe('queued');
    forbid('reviews');
    await tend(number);
    expectTold(github.pull(number), 'reviews');
  });
});
