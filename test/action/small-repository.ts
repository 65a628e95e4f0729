import { onTestFinished } from 'vitest';
import { startGitHub } from '../../src/simulator/github/index.ts';

export const REPOSITORY = 'example/packages';
export const HELLO = 'pkgs/by-name/he/hello/package.nix';

export function recipe(version: string) {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "hello"; version = "${version}"; meta.maintainers = [ lib.maintainers.maria ];
  }`;
}

export const FILES = {
  'maintainers/maintainer-list.nix': '{ maria = { github = "maria"; githubId = 11; }; }',
  [HELLO]: recipe('1.0'),
};

/** Pull request 1 is a committer's update of maria's package. */
export async function withUpdate({ files = {}, mergeQueue = false } = {}) {
  const github = await startGitHub({
    repository: REPOSITORY,
    users: { maria: 11, olive: 12, sam: 13 },
    teams: { owners: { access: 'write', members: ['olive'] }, helpers: { access: 'triage', members: ['maria'] } },
    mergeQueue,
    branches: { main: { ...FILES, ...files } },
  });
  onTestFinished(() => github.close());
  github.open({ by: 'olive', title: 'hello: 1.0 -> 1.1', files: { [HELLO]: recipe('1.1') } });
  github.advance(60_000);
  return github;
}

/** The same, with green checks and maria's command waiting. */
export async function withCommand(options = {}) {
  const github = await withUpdate(options);
  github.checks(1, { build: 'success' });
  github.comment(1, { by: 'maria', body: '/merge' });
  github.advance(60_000);
  return github;
}
