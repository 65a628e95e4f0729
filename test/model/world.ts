import { LABELS } from '../../src/label-catalogue.ts';
import type { FileChanges, World } from '../../src/simulator/github/index.ts';
import type { Policy, Trait } from './ledger.ts';

export const REPOSITORY = 'NixOS/nixpkgs';
export const CHECK = 'no PR failures';
export const BLOCKING_LABEL = 'do not merge';
export const KEEPERS = ['keeper', 'cokeeper'];
export const COMMITTERS = ['committer', 'retiring-committer'];
export const MAINTAINERS_TEAM = [...KEEPERS, 'outsider'];
export const BRANCHES = ['master', 'staging', 'nixos-unstable'];

const APPLE = 'pkgs/by-name/ap/apple';
const NO_TRIAGE = {
  reviews: { enabled: false },
  labels: Object.fromEntries(Object.keys(LABELS).map((key) => [key, false])),
};

function apple(version: string, broken: boolean): string {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "apple"; version = "${version}"; meta = { maintainers = lib.teams.fruit.members; broken = ${broken}; };
  }`;
}

/** Apple's maintainers live in a file of their own, so that changing them conflicts with no pull request. */
export function keepersFile(keepers: string[]): FileChanges {
  const list = `{ lib }: with lib.maintainers; { fruit.members = [ ${keepers.join(' ')} ]; }`;
  return { 'maintainers/team-list.nix': list };
}

export function filesWith(traits: Set<Trait>, serial: number): FileChanges {
  const version = traits.has('major') ? '2.0' : traits.has('update') ? '1.1' : '1.0';
  return {
    [`${APPLE}/package.nix`]: apple(version, traits.has('broken')),
    [`${APPLE}/fix.patch`]: `fix ${serial}`,
    [`${APPLE}/same.patch`]: { symlink: 'fix.patch' },
    ...(traits.has('link') && { [`${APPLE}/shared`]: { symlink: '../../../../lib' } }),
    ...(traits.has('berry') && { 'pkgs/by-name/be/berry/fix.patch': 'fix' }),
    ...(traits.has('outside') && { 'lib/default.nix': '{ a = 1; }' }),
  };
}

function configuration({ preset, autoMerge, freeze, triage }: Policy): string {
  const rest = triage ? {} : NO_TRIAGE;
  const freezes = freeze ? [{ from: '2026-06-01', until: '2026-12-31', branches: ['master'] }] : [];
  if (preset) return JSON.stringify({ preset: 'nixpkgs', merge: { autoMerge }, ...rest });
  const trust = { trustedAuthors: [{ login: 'r-ryantm' }], approvedUpdates: 'trusted' };
  const merge = { ...trust, autoMerge, freezes, branches: ['master', 'staging'], blockingLabels: [BLOCKING_LABEL] };
  return JSON.stringify({ merge, ...rest });
}

export function worldFor(policy: Policy): World {
  const logins = [...MAINTAINERS_TEAM, ...COMMITTERS, 'r-ryantm', 'stranger'];
  const records = MAINTAINERS_TEAM.map(
    (login, index) => `${login} = { github = "${login}"; githubId = ${index + 1}; };`,
  );
  return {
    repository: REPOSITORY,
    users: Object.fromEntries(logins.map((login, index) => [login, index + 1])),
    teams: {
      'nixpkgs-committers': { access: 'write', members: COMMITTERS },
      'nixpkgs-maintainers': { access: 'triage', members: MAINTAINERS_TEAM },
    },
    mergeQueue: policy.queue,
    autoMerge: true,
    // Without a branch rule nothing but the bot stands between a command and the merge.
    requiredChecks: policy.autoMerge ? [CHECK] : [],
    branches: {
      master: {
        '.github/upkeep.yml': configuration(policy),
        'lib/default.nix': '{ }',
        'maintainers/maintainer-list.nix': `{ ${records.join(' ')} }`,
        ...keepersFile(KEEPERS),
        [`${APPLE}/package.nix`]: apple('1.0', false),
        'pkgs/by-name/be/berry/package.nix':
          '{ lib, stdenv }: stdenv.mkDerivation { pname = "berry"; version = "1.0"; meta.maintainers = [ lib.maintainers.cokeeper ]; }',
      },
      staging: 'master',
      'nixos-unstable': 'master',
    },
  };
}
