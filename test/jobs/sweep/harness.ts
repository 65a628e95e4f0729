import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { failuresOf } from '../../../src/jobs/describe-run.ts';
import { runBot } from '../../../src/jobs/run.ts';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

export const { world } = loadScenario(fileURLToPath(new URL('../../scenarios/main.yml', import.meta.url)));
export const MERGE = '@NixOS/nixpkgs-merge-bot merge';
export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const APPLE = 'pkgs/by-name/ap/apple/package.nix';
const { master } = world.branches;

/** `config` is added to the nixpkgs preset, and `files` to the default branch. */
export async function start({ config = '', files = {}, ...overrides } = {}) {
  const branches = { master: { ...master, '.github/upkeep.yml': `preset: nixpkgs\n${config}`, ...files } };
  const github = await startGitHub({ ...world, branches, ...overrides });
  onTestFinished(() => github.close());
  const sleep = async (milliseconds) => github.advance(milliseconds);

  async function run(trigger, options = {}) {
    const access = { apiUrl: github.url, token: github.token, repository: world.repository, sleep };
    const report = await runBot({ ...access, trigger, ...options });
    const numbers = report.pulls.map(({ number }) => number);
    return { ...report, ...github.takeCounts(), numbers, failures: failuresOf(report) };
  }

  let opened = 0;
  /** Each adds a file of its own, so that none conflicts with another. */
  function open(changes = { [`pkgs/by-name/ap/apple/${opened++}.patch`]: 'fix' }, checks = 'success') {
    const pull = github.open({ by: 'r-ryantm', title: 'apple: fix', files: changes });
    github.checks(pull, { 'no PR failures': checks });
    github.advance(MINUTE);
    return pull;
  }

  return {
    github,
    run,
    open,
    openMany: (count) => Array.from({ length: count }, () => open()),
    sweep: (options = {}) => run({ kind: 'sweep', all: false }, options),
    fullSweep: (options = {}) => run({ kind: 'sweep', all: true }, options),
    stateOf: (number) => github.pulls().find((pull) => pull.number === number).state,
    untended: () =>
      github.pulls().flatMap(({ number, state, labels }) => (state === 'open' && labels.length === 0 ? number : [])),
  };
}

/** As if nixpkgs' evaluation had run on the head, and found so many rebuilds. */
export function compare(github, pull, rebuilds, run = {}, announces = true) {
  const changed = Array.from({ length: rebuilds }, (_, index) => `package${index}`);
  const paths = { attrdiff: { added: [], changed, removed: [] }, rebuildsByKernel: { linux: changed, darwin: [] } };
  const artifacts = { comparison: { 'changed-paths.json': JSON.stringify(paths) } };
  github.workflowRun(pull, { workflow: 'pull-request-target.yml', artifacts, ...run });
  if (announces) github.checks(pull, { 'Eval Summary': 'success' });
}

/** The pull requests that a request reads in full. */
export function pullsRead({ query }) {
  return [...(query ?? '').matchAll(/pullRequest\(number: (\d+)\) \{ \.\.\.Pull/g)].map(([, number]) => Number(number));
}
