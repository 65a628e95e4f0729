import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SeenRequest, startGitHub, type World } from '../../../src/simulator/github/index.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

export const { world } = loadScenario(fileURLToPath(new URL('../../scenarios/labels-and-pings.yml', import.meta.url)));

export const DAY = 86_400_000;
export const APPLE = { 'pkgs/by-name/ap/apple/fix.patch': 'fix' };
export const BERRY = { 'pkgs/by-name/be/berry/fix.patch': 'fix' };
export const LIB = { 'lib/extra.nix': '{ }' };
export const PLAIN = { '.github/upkeep.yml': '' };

/** The shared world, with these files on its default branch. */
export async function start(files = {}, overrides: Partial<World> = {}) {
  const branches = { ...world.branches, master: { ...(world.branches.master as object), ...files } };
  const github = await startGitHub({ ...world, branches, ...overrides });
  onTestFinished(() => github.close());
  const sleep = async (milliseconds: number) => github.advance(milliseconds);
  const access = { apiUrl: github.url, token: github.token, repository: world.repository, sleep };
  async function run(options = {}) {
    github.advance(60_000);
    const report = await runBot({ ...access, trigger: { kind: 'sweep', all: true }, ...options });
    github.advance(60_000);
    return report;
  }
  async function sweep(options = {}) {
    const report = await run(options);
    expect([report.stopped, report.pulls.flatMap(({ errors }) => errors)]).toEqual([undefined, []]);
    return report;
  }
  /** Sweeps, and returns the requests that it took. */
  async function watch() {
    const seen: SeenRequest[] = [];
    github.intercept((request, serve) => {
      seen.push(request);
      return serve();
    });
    await sweep();
    github.intercept();
    return seen;
  }
  async function expectQuiet() {
    expect((await watch()).filter(({ isWrite }) => isWrite).map(({ path }) => path)).toEqual([]);
  }
  return { github, access, run, sweep, watch, expectQuiet };
}
