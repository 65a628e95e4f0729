import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, ROOT, run } from '../../action/support.ts';

export const LIST = 'maintainers/maintainer-list.nix';

export function at(name: string) {
  return `pkgs/by-name/${name.slice(0, 2)}/${name}/package.nix`;
}

export function recipe(name: string, maintainers: string, { version = '1.0', extra = '' } = {}) {
  return `{ lib, stdenv, pkgs }:
stdenv.mkDerivation {
  pname = "${name}";
  version = "${version}"; ${extra}
  meta.maintainers = with lib.maintainers; ${maintainers};
}`;
}

/** Only real Nix can tell who this is. */
const BEYOND_THE_READER = '(if builtins.getEnv "UNSET" == "" then [ helper ] else [ ])';

const ENTRY = `{ system ? "x86_64-linux" }:
let
  lib.maintainers = import ./${LIST};
  stdenv.mkDerivation = args:
    derivation (removeAttrs args [ "meta" ] // { inherit system; name = args.pname; builder = "/bin/sh"; })
    // { meta = args.meta or { }; };
  inShard = shard: map (name: {
    inherit name;
    value = import (./pkgs/by-name + "/\${shard}/\${name}/package.nix") { inherit lib stdenv pkgs; };
  }) (builtins.attrNames (builtins.readDir (./pkgs/by-name + "/\${shard}")));
  pkgs = builtins.listToAttrs (builtins.concatMap inShard (builtins.attrNames (builtins.readDir ./pkgs/by-name)))
    // import ./extra.nix { inherit lib stdenv pkgs system; };
in pkgs`;

/** A small package set that both the reader and real Nix can evaluate. */
export const FILES = {
  'default.nix': ENTRY,
  'extra.nix': '_: { }',
  [LIST]: `{
    keeper = { name = "The Keeper"; email = "keeper@example.org"; github = "Keeper"; githubId = 11;
      matrix = "@keeper:example.org"; keys = [ { fingerprint = "AAAA"; } ]; };
    helper = { name = "Shared Name"; github = "helper"; githubId = 12; };
    twin = { name = "Shared Name"; github = "twin"; githubId = 13; };
  }`,
  [at('apple')]: recipe('apple', '[ keeper ]'),
  [at('berry')]: recipe('berry', '[ keeper helper ]', { extra: 'needs = pkgs.apple;' }),
  [at('cherry')]: recipe('cherry', '[ ]'),
  [at('damson')]: recipe('damson', BEYOND_THE_READER),
  'ci/OWNERS': '# Owners\n/pkgs/by-name/ap @committer @example/fruit\n',
};

export function repositoryWith(files: Record<string, string>) {
  const folder = folderWith(files);
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  function git(...args: string[]) {
    const identity = ['-c', 'user.name=committer', '-c', 'user.email=committer@example.org'];
    return execFileSync('git', [...identity, ...args], { cwd: folder, env, encoding: 'utf8' }).trim();
  }
  function write(changes: Record<string, string | Buffer | null>) {
    for (const [path, content] of Object.entries(changes)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      if (content === null) rmSync(join(folder, path));
      else writeFileSync(join(folder, path), content);
    }
  }
  function commit(changes: Parameters<typeof write>[0] = {}) {
    write(changes);
    git('add', '-A');
    git('commit', '-q', '--allow-empty', '-m', 'change');
    return git('rev-parse', 'HEAD');
  }
  git('init', '-q', '-b', 'main');
  return { folder, git, write, commit, first: commit() };
}

export async function upkeep(folder: string, args: string[], env = {}) {
  const result = await run(process.execPath, [join(ROOT, 'dist/upkeep.js'), ...args], env, folder);
  return { ...result, json: () => JSON.parse(result.stdout) };
}
