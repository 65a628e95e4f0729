// Replays real updates through `upkeep update`. Each step becomes a package at its old version, whose upstream, on
// loopback, has the old tag and the new one. Fails if too few are taken, or if any is called current.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

const NEEDED_PERCENT = 98.8;
const UPKEEP = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
/** The steps have no dates, only an order. */
const [OLD_DATE, NEW_DATE] = ['2025-05-01T00:00:00Z', '2026-06-01T00:00:00Z'];

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function readSteps(path) {
  try {
    const steps = JSON.parse(gunzipSync(readFileSync(path)));
    const fields = ['name', 'repo', 'oldVersion', 'oldTag', 'newVersion', 'newTag'];
    const bad = steps.findIndex((step) => fields.some((field) => typeof step?.[field] !== 'string'));
    if (bad >= 0) throw new Error(`step ${bad + 1} lacks one of ${fields.join(', ')}`);
    const odd = steps.find(({ name }) => !/^\w[\w.+-]*$/.test(name));
    if (odd) throw new Error(`${JSON.stringify(odd.name)} is no package name`);
    if (new Set(steps.map(({ name }) => name)).size < steps.length) throw new Error('a package has two steps');
    if (steps.length === 0) throw new Error('it has no steps');
    return steps;
  } catch (error) {
    return refuse(`${path}: ${error.message}`);
  }
}

/** As packages mostly do, it builds the tag from the version. Each has an owner of its own, as repositories recur. */
function recipeOf({ name, repo, oldVersion, oldTag }, index) {
  const at = oldTag.lastIndexOf(oldVersion);
  const built = `${oldTag.slice(0, at)}\${version}${oldTag.slice(at + oldVersion.length)}`;
  return `{ stdenv, fetchurl }:
stdenv.mkDerivation rec {
  pname = "${name}";
  version = "${oldVersion}";
  src = fetchurl {
    url = "https://github.com/owner${index}/${repo}/archive/refs/tags/${at < 0 ? oldTag : built}.tar.gz";
    hash = "sha256-${'B'.repeat(42)}A=";
  };
}
`;
}

function repositoryOf({ oldTag, newTag }) {
  const pageInfo = { hasNextPage: false };
  const nodes = [
    [newTag, NEW_DATE],
    [oldTag, OLD_DATE],
  ].map(([name, committedDate]) => ({
    name,
    target: { oid: createHash('sha1').update(name).digest('hex'), committedDate },
  }));
  return { refs: { nodes, pageInfo }, releases: { nodes: [], pageInfo } };
}

/** Only the archive of a step's new tag can be downloaded, so an edit to any other address fails. */
async function serve(steps) {
  const server = createServer(async (request, response) => {
    if (request.url !== '/graphql') {
      const [, index, tag] = /^\/owner(\d+)\/[^/]+\/archive\/refs\/tags\/(.+)\.tar\.gz$/.exec(request.url) ?? [];
      return response.writeHead(tag && decodeURIComponent(tag) === steps[index].newTag ? 200 : 404).end(request.url);
    }
    const owners = Object.entries((await json(request)).variables).filter(([key]) => key.startsWith('owner'));
    const data = owners.map(([key, owner]) => [key.replace('owner', 'r'), repositoryOf(steps[owner.slice(5)])]);
    return response.end(JSON.stringify({ data: Object.fromEntries(data) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function update(root, url) {
  const env = { PATH: process.env.PATH, GITHUB_API_URL: url, GITHUB_TOKEN: 'token-for-loopback' };
  const args = [UPKEEP, 'update', '--dry-run', '--json', '--repo', root];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { env, maxBuffer: 2 ** 28 }, (error, stdout) =>
      stdout ? resolve(JSON.parse(stdout).packages) : reject(error),
    );
  });
}

async function replay(steps, root) {
  const server = await serve(steps);
  try {
    const url = `http://127.0.0.1:${server.address().port}`;
    write(
      join(root, '.github/upkeep.yml'),
      JSON.stringify({ updates: { mirrors: { 'https://github.com/': `${url}/` } } }),
    );
    for (const [index, step] of steps.entries()) {
      const folder = join(root, 'pkgs/by-name', step.name.slice(0, 2).toLowerCase(), step.name);
      write(join(folder, 'package.nix'), recipeOf(step, index));
    }
    return await update(root, url);
  } finally {
    server.close().closeAllConnections();
  }
}

function report(steps, outcomes) {
  const missed = steps
    .map((step) => ({ ...step, ...outcomes[step.name] }))
    .filter(({ status, to, newVersion }) => status !== 'updated' || to !== newVersion);
  for (const { name, oldTag, newTag, newVersion, status, reason, to } of missed)
    console.log(
      `${name}: ${oldTag} -> ${newTag}: ${status}: ${reason ?? `to ${to}, where people wrote ${newVersion}`}`,
    );
  const current = missed.filter(({ status }) => status === 'current').length;
  const taken = steps.length - missed.length;
  const percent = (100 * taken) / steps.length;
  console.log(`${taken} of ${steps.length} taken (${percent.toFixed(2)}%), ${current} called current`);
  return percent >= NEEDED_PERCENT && current === 0;
}

const [path] = process.argv.slice(2);
if (!path) refuse('usage: node scripts/verify/releases.js STEPS.json.gz');
if (!existsSync(UPKEEP)) refuse('dist/upkeep.js is missing: run npm run build');
const steps = readSteps(path);
const root = mkdtempSync(join(tmpdir(), 'upkeep-releases-'));
try {
  process.exitCode = report(steps, await replay(steps, root)) ? 0 : 1;
} finally {
  rmSync(root, { recursive: true, force: true });
}
