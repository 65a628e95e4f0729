import { expect, onTestFinished } from 'vitest';
import { runBot } from '../../../../src/jobs/run.ts';
import { startGitHub } from '../../../../src/simulator/github/index.ts';
import { sweepForUpdates } from '../../../../src/simulator/scenario/run-update.ts';

export const REPOSITORY = 'example/packages';
export const HOUR = 3_600_000;
export const OLD_HASH = `sha256-${'B'.repeat(42)}A=`;

export function fileOf(name: string, file = 'package.nix') {
  return `pkgs/by-name/${name.slice(0, 2)}/${name}/${file}`;
}

export function recipe(name: string, version = '1.0', more = '') {
  return `{ lib, stdenv, fetchFromGitHub }:
stdenv.mkDerivation rec {
  pname = "${name}";
  version = "${version}";
  src = fetchFromGitHub { owner = "up"; repo = "${name}"; tag = "v\${version}"; hash = "${OLD_HASH}"; };
  meta.maintainers = [ lib.maintainers.keeper ];
  ${more}
}
`;
}

/** Its source is on no forge, so nothing is looked up or downloaded for it. */
export function scripted(name: string, script: string, passthru = './update.sh') {
  return {
    [fileOf(name)]: `{ lib, stdenv }:
stdenv.mkDerivation {
  pname = "${name}";
  version = "1.0";
  passthru.updateScript = ${passthru};
  meta.maintainers = [ lib.maintainers.keeper ];
}
`,
    [fileOf(name, 'update.sh')]: { executable: `#!/bin/sh\nset -e\ncd ${fileOf(name, '')}\n${script}\n` },
  };
}

export const BUMP = 'sed -i s/1.0/1.1/ package.nix';
export const COMMITTING = '{ command = [ ./update.sh ]; supportedFeatures = [ "commit" ]; }';
/** Lets update scripts run, which a scenario never does. */
export const WITH_SCRIPTS = { makeUpdater: undefined };

/** Each named package is at 1.0, and its upstream has released 1.1. */
export async function start(names = ['hello'], { config = {}, files = {}, branches = {}, ...world } = {}) {
  const tags = ['v1.0', 'v1.1'].map((tag) => ({ tag, files: { README: tag } }));
  const github = await startGitHub({
    repository: REPOSITORY,
    users: { keeper: 11, committer: 12, stranger: 13 },
    teams: { owners: { access: 'write', members: ['committer'] }, helpers: { access: 'triage', members: ['keeper'] } },
    mergeQueue: false,
    repositories: Object.fromEntries(names.map((name) => [`up/${name}`, { tags }])),
    branches: {
      main: {
        '.github/upkeep.yml': JSON.stringify(config),
        'maintainers/maintainer-list.nix': '{ keeper = { github = "keeper"; githubId = 11; }; }',
        ...Object.fromEntries(names.map((name) => [fileOf(name), recipe(name)])),
        ...files,
      },
      ...branches,
    },
    ...world,
  });
  onTestFinished(() => github.close());

  async function sweep(options = {}) {
    github.advance(60_000);
    github.takeCounts();
    const report = await sweepForUpdates(github, { repository: REPOSITORY, ...options });
    const byName = Object.fromEntries(report.entries.map((entry) => [entry.name, entry]));
    return { ...report, ...github.takeCounts(), byName };
  }
  return {
    github,
    sweep,
    /** Sweeps without an error, and shows that a second sweep then writes nothing. */
    async settle(options = {}) {
      const report = await sweep(options);
      expect(report.errors).toEqual([]);
      expect(await sweep(options)).toMatchObject({ errors: [], changes: [], writes: 0 });
      return report;
    },
    release(name: string, version: string) {
      github.advance(60_000);
      github.release({ repository: `up/${name}`, tag: `v${version}`, files: { README: version } });
    },
    async approve(number: number) {
      github.advance(60_000);
      github.checks(number, { build: 'success' });
      github.review(number, { by: 'keeper', state: 'approve' });
      github.advance(60_000);
      const access = { apiUrl: github.url, token: github.token, repository: REPOSITORY };
      await runBot({ ...access, trigger: { kind: 'pull', number }, sleep: async (time) => github.advance(time) });
    },
    titles: (state = 'open') =>
      github.pulls().flatMap((pull) => (pull.state === state ? github.pull(pull.number).title : [])),
    dashboard: () => github.issues().find(({ state }) => state === 'open'),
  };
}
