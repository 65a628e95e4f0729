import { onTestFinished } from 'vitest';
import { startGitHub } from '../../src/simulator/github/index.ts';

export const REPOSITORY = 'example/packages';
export const HELLO = 'pkgs/by-name/he/hello/package.nix';

export function recipe(version: string) {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "hello"; version = "${version}"; meta.maintainers = [ lib.maintainers.keeper ];
  }`;
}

export const FILES = {
  'maintainers/maintainer-list.nix': '{ keeper = { github = "keeper"; githubId = 11; }; }',
  [HELLO]: recipe('1.0'),
};

/** Pull request 1 is a committer's update of keeper's package. */
export async function withUpdate({ files = {}, mergeQueue = false } = {}) {
  const github = await startGitHub({
    repository: REPOSITORY,
    users: { keeper: 11, committer: 12, stranger: 13 },
    teams: { owners: { access: 'write', members: ['committer'] }, helpers: { access: 'triage', members: ['keeper'] } },
    mergeQueue,
    branches: { main: { ...FILES, ...files } },
  });
  onTestFinished(() => github.close());
  github.open({ by: 'committer', title: 'hello: 1.0 -> 1.1', files: { [HELLO]: recipe('1.1') } });
  github.advance(60_000);
  return github;
}

/** The same, with green checks and keeper's command waiting. */
export async function withCommand(options = {}) {
  const github = await withUpdate(options);
  github.checks(1, { build: 'success' });
  github.comment(1, { by: 'keeper', body: '/merge' });
  github.advance(60_000);
  return github;
}
