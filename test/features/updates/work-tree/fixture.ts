import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { onTestFinished } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { Updater } from '../../../../src/features/updates/updater.ts';
import { folderWith, ROOT, run } from '../../../action/support.ts';

export const OLD = sri('old');
export const OTHER = sri('other');

export function sri(content: string | Buffer, algorithm = 'sha256') {
  return `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;
}

export function commitOf(name: string) {
  return createHash('sha1').update(name).digest('hex');
}

export function folderOf(name: string) {
  return `pkgs/by-name/${name.slice(0, 2)}/${name}`;
}

export function fileOf(name: string) {
  return `${folderOf(name)}/package.nix`;
}

export function fromGitHub(more = `tag = "v\${version}"; hash = "${OLD}";`, repo = 'tool') {
  return `fetchFromGitHub { owner = "up"; repo = "${repo}"; ${more} }`;
}

/** A package at version 1.0, whose upstream has 1.1. */
export function recipe(body = '', { src = fromGitHub(), version = '"1.0"', builder = 'stdenv.mkDerivation' } = {}) {
  return `{ lib, stdenv, pkgs, fetchFromGitHub, fetchurl }:
${builder} rec {
  pname = "tool";
  version = ${version};
  src = ${src};
  ${body}
}
`;
}

const HERE = 'here=$(dirname "$0")';

export function bump(to = '1.1', hash = OTHER) {
  return `sed -i.bak 's/"1.0"/"${to}"/; s|${OLD}|${hash}|' "$here/package.nix"; rm "$here/package.nix.bak"`;
}

export function scripted(name: string, script: string, form = './update.sh') {
  return {
    [name]: recipe(`passthru.updateScript = ${form};`),
    [`${folderOf(name)}/update.sh`]: `#!/bin/sh\nset -e\n${HERE}\n${script}\n`,
  };
}

export function hasEnded(pid: string) {
  const stat = `/proc/${pid.trim()}/stat`;
  return !existsSync(stat) || / Z /.test(readFileSync(stat, 'utf8'));
}

export async function tarball(files: Record<string, string>) {
  const archive = pack();
  for (const [name, content] of Object.entries(files)) archive.entry({ name, mtime: new Date(0) }, content);
  archive.finalize();
  return gzipSync(await buffer(archive));
}

/** GitHub on loopback. Every repository has the same tags; an archive or asset holds its own path. */
async function startUpstream(tags = ['v1.0', 'v1.1']) {
  const upstream = {
    url: '',
    requests: [] as string[],
    routes: {} as Record<string, unknown>,
    date: '2026-01-02T00:00:00Z',
  };
  async function answer(path: string) {
    if (path in upstream.routes) return upstream.routes[path];
    if (path.includes('/missing')) return undefined;
    if (path.endsWith('/tags')) return tags.map((name) => ({ name, commit: { sha: commitOf(name) } }));
    if (path.endsWith('/releases'))
      return tags.map((tag_name) => ({ tag_name, prerelease: false, draft: false, published_at: upstream.date }));
    if (path.endsWith('/commits')) return [{ sha: commitOf('head'), commit: { committer: { date: upstream.date } } }];
    return path.includes('/archive/') ? tarball({ 'top/README': path }) : Buffer.from(path);
  }
  const server = createServer(async (request, response) => {
    const path = new URL(request.url as string, upstream.url).pathname;
    upstream.requests.push(path);
    const body = await answer(path);
    response.writeHead(body === undefined ? 404 : 200, { 'content-type': 'application/json' });
    response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body ?? {}));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  upstream.url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  return upstream;
}

/** As much of nixpkgs as real Nix needs here, with the host's own shell and curl. */
function packageSet(url: string) {
  return `{ system ? builtins.currentSystem }:
let
  run = name: attrs: script:
    derivation ({ inherit name system; builder = "/bin/sh"; PATH = "/usr/bin:/bin"; args = [ "-ec" script ]; } // attrs);
  fixed = name: outputHash: run name { inherit outputHash; outputHashMode = "recursive"; outputHashAlgo = "sha256"; };
  vendor = name: src: hash: fixed name hash "echo \${name} | cat - \${src}/README > $out";
  mkDerivation = { pname, version, passthru ? { }, buildCommand ? "touch $out", ... }@args:
    run "\${pname}-\${version}" (removeAttrs args [ "passthru" "meta" ]) buildCommand // passthru // { inherit passthru; };
  pkgs = {
    inherit pkgs run;
    lib = { };
    stdenv = { inherit mkDerivation; hostPlatform = { inherit system; }; };
    fetchurl = { url, hash }: import <nix/fetchurl.nix> {
      inherit hash;
      url = builtins.replaceStrings [ "https://github.com" ] [ "${url}" ] url;
    };
    fetchFromGitHub = { owner, repo, tag, hash, postFetch ? "" }: fixed "source" hash ''
      mkdir $out
      curl -fsS ${url}/\${owner}/\${repo}/archive/refs/tags/\${tag}.tar.gz | tar xz --strip-components=1 -C $out
      \${postFetch}
    '';
    fetchNpmDeps = { src, hash }: vendor "npm" src hash;
    fetchPnpmDeps = { src, hash }: vendor "pnpm" src hash;
    fetchYarnDeps = { yarnLock, hash }: vendor "yarn" (dirOf yarnLock) hash;
    buildAnything = args: mkDerivation (args // {
      vendored = map (name: vendor name args.src args.\${name})
        (builtins.filter (name: builtins.match "(npmDeps|mvn|cargo|vendor|plugins)Hash" name != null) (builtins.attrNames args));
    });
    writeScript = name: text: run name { inherit text; } ''printf %s "$text" > $out; chmod +x $out'';
  };
  call = file: import file (builtins.intersectAttrs (builtins.functionArgs (import file)) pkgs);
  inShard = shard: builtins.mapAttrs (name: _: call (./pkgs/by-name + "/\${shard}/\${name}/package.nix"))
    (builtins.readDir (./pkgs/by-name + "/\${shard}"));
in builtins.foldl' (all: shard: all // inShard shard) pkgs (builtins.attrNames (builtins.readDir ./pkgs/by-name))
`;
}

/** Keys without a slash or dot are package names. Files that start with `#!` are executable. */
export async function world(files: Record<string, string | Buffer>, updates = {}, tags?: string[]) {
  const upstream = await startUpstream(tags);
  const settings = {
    addresses: { github: upstream.url },
    mirrors: { 'https://github.com/': `${upstream.url}/` },
    ...updates,
  };
  const config = JSON.stringify({ updates: settings }).replaceAll('UPSTREAM', upstream.url);
  const entries = Object.entries(files).map(([key, text]) => [/[/.]/.test(key) ? key : fileOf(key), text] as const);
  const root = folderWith({
    '.github/upkeep.yml': config,
    'default.nix': packageSet(upstream.url),
    ...Object.fromEntries(entries),
  });
  for (const [path, text] of entries) if (text.toString().startsWith('#!')) chmodSync(join(root, path), 0o755);
  const scratch = folderWith({ 'tmp/.keep': '' });
  const env = {
    TMPDIR: join(scratch, 'tmp'),
    HOME: scratch,
    NIX_STORE_DIR: join(scratch, 'store'),
    NIX_STATE_DIR: join(scratch, 'state'),
    NIX_LOG_DIR: join(scratch, 'log'),
    NIX_CONFIG: 'substituters =\nsandbox = false\nbuild-users-group =',
  };
  // The store is read-only, and has to be removed.
  onTestFinished(() => {
    execFileSync('chmod', ['-R', 'u+w', scratch]);
  });

  function updater(options = {}) {
    return new Updater(root, parseConfig(config, 'upkeep.yml'), { env: { PATH: process.env.PATH }, ...options });
  }
  async function outcomes(hooks = {}, options = {}) {
    const one = updater(options);
    return Object.fromEntries(
      (await one.update(await one.plan(), hooks)).map((outcome) => [outcome.package.name, outcome]),
    );
  }
  function upkeep(args: string[], more = {}) {
    return run(process.execPath, [join(ROOT, 'dist/upkeep.js'), ...args], { ...env, ...more }, root);
  }
  async function json(args: string[], more = {}) {
    const { stdout, stderr } = await upkeep([...args, '--json'], more);
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout).packages;
  }
  function git(...args: string[]) {
    return execFileSync('git', args, { cwd: root, encoding: 'utf8', env: { PATH: process.env.PATH, HOME: scratch } });
  }
  function initialise() {
    git('init', '-q', '-b', 'main');
    git('config', 'user.name', 'keeper');
    git('config', 'user.email', 'keeper@example.org');
    git('add', '.');
    git('commit', '-qm', 'Start');
  }
  function read(path: string) {
    return readFileSync(join(root, path), 'utf8');
  }
  function contents() {
    const paths = readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(root, join(entry.parentPath, entry.name)));
    return Object.fromEntries(paths.filter((path) => !path.startsWith('.git/')).map((path) => [path, read(path)]));
  }
  return { root, scratch, env, upstream, updater, outcomes, upkeep, json, git, initialise, read, contents };
}

/** The new text of each file that an update changes, by its name. */
export function textsIn(outcome) {
  if (outcome.status !== 'updated') throw new Error(`${outcome.status}: ${outcome.reason}\n${outcome.log ?? ''}`);
  return Object.fromEntries(
    outcome.files.map(({ path, after }) => [path.split('/').at(-1), after?.content.toString()]),
  );
}
