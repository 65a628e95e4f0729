import { LABELS } from '../../../../src/config/label-catalogue.ts';
import type { FileChanges, World } from '../../../../src/simulator/github/index.ts';
import type { Companion, Policy, Trait } from './ledger.ts';

export const REPOSITORY = 'NixOS/nixpkgs';
export const CHECK = 'no PR failures';
export const BLOCKING_LABEL = 'do not merge';
export const KEEPERS = ['keeper', 'cokeeper'];
export const COMMITTERS = ['committer', 'retiring-committer'];
export const MAINTAINERS_TEAM = [...KEEPERS, 'outsider'];
export const BRANCHES = ['master', 'staging', 'nixos-unstable'];

export const APPLE = 'pkgs/by-name/ap/apple';
export const BERRY = 'pkgs/by-name/be/berry';
export const SEED = `${APPLE}/plugins/seed`;
export const BERRY_KEEPERS = ['cokeeper'];
export const SEED_KEEPERS = ['cokeeper', 'outsider'];
export const NEW_NEWS = 'news/new.md';
export const TEST_MERGE_MINUTES = 5;

const NO_TRIAGE = {
  reviews: { enabled: false },
  labels: Object.fromEntries(Object.keys(LABELS).map((key) => [key, false])),
};

export const COMPANIONS: Record<Companion, FileChanges> = {
  test: { 'tests/apple/test.nix': '{ }' },
  'berry test': { 'tests/berry/test.nix': '{ }' },
  'stray test': { 'tests/applesauce/test.nix': '{ }' },
  'linked test': { 'tests/apple/lib': { symlink: '../../lib' } },
  news: { [NEW_NEWS]: 'News.' },
  'old news': { 'news/old.md': 'Other news.' },
};

function apple(version: string, broken: boolean): string {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "apple"; version = "${version}"; meta = { maintainers = lib.teams.fruit.members; broken = ${broken}; };
  }`;
}

function plainPackage(name: string, keepers: string[]): string {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "${name}"; version = "1.0"; meta.maintainers = with lib.maintainers; [ ${keepers.join(' ')} ];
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
    ...(traits.has('berry') && { [`${BERRY}/fix.patch`]: 'fix' }),
    ...(traits.has('seed') && { [`${SEED}/fix.patch`]: 'fix' }),
    ...(traits.has('outside') && { 'lib/default.nix': '{ a = 1; }' }),
    ...Object.assign({}, ...[...traits].map((trait) => COMPANIONS[trait as Companion])),
  };
}

function configuration(policy: Policy): string {
  const { preset, autoMerge, freeze, triage, required } = policy;
  const method = policy.queue ? undefined : policy.method;
  const rest = triage ? {} : NO_TRIAGE;
  const freezes = freeze ? [{ from: '2026-06-01', until: '2026-12-31', branches: ['master'] }] : [];
  const wider = policy.teamwork ? { jointConsent: true, peerApproval: true, keepApprovals: true } : {};
  const layout = {
    packages: policy.nested ? ['pkgs/by-name/*/*', `${APPLE}/plugins/*`] : undefined,
    companions: policy.teamwork ? ['tests/{name}/**', 'news/*.md'] : undefined,
  };
  if (preset) return JSON.stringify({ preset: 'nixpkgs', merge: { ...wider, autoMerge, method }, layout, ...rest });
  const trust = { trustedAuthors: [{ login: 'r-ryantm' }], approvedUpdates: 'trusted' };
  const merge = { ...trust, autoMerge, freezes, branches: ['master', 'staging'], blockingLabels: [BLOCKING_LABEL] };
  return JSON.stringify({ merge: { ...merge, ...wider, method, checks: { required } }, layout, ...rest });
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
    queueMethod: policy.method,
    testMergeMinutes: policy.slowTestMerge ? TEST_MERGE_MINUTES : 0,
    autoMerge: true,
    // Without a branch rule nothing but the bot stands between a command and the merge.
    requiredChecks: policy.autoMerge ? [CHECK] : [],
    branches: {
      master: {
        '.github/upkeep.yml': configuration(policy),
        'lib/default.nix': '{ }',
        ...(policy.teamwork && { 'news/old.md': 'Old news.' }),
        'maintainers/maintainer-list.nix': `{ ${records.join(' ')} }`,
        ...keepersFile(KEEPERS),
        [`${APPLE}/package.nix`]: apple('1.0', false),
        [`${BERRY}/package.nix`]: plainPackage('berry', BERRY_KEEPERS),
        [`${SEED}/package.nix`]: plainPackage('seed', SEED_KEEPERS),
      },
      staging: 'master',
      'nixos-unstable': 'master',
    },
  };
}
