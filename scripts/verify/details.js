// Compares licences, platforms, `broken` and known vulnerabilities with real Nix on a nixpkgs checkout.
// Fails if upkeep gives a value that Nix contradicts.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { loadSource } from '../load-source.js';

const ENTRY = 'pkgs/top-level/impure.nix';

function queryFor(names) {
  return `{ root }:
    let
      pkgs = import (root + "/${ENTRY}") { system = "x86_64-linux"; config = { }; overlays = [ ]; };
      attempt = value: if (builtins.tryEval (builtins.deepSeq value value)).success then value else null;
      namesIn = license:
        if builtins.isString license then [ license ]
        else if builtins.isList license then builtins.concatMap namesIn license
        else if license ? licenses then namesIn license.licenses
        else if license ? license then namesIn [ license.license (license.exception or [ ]) ]
        else [ (license.shortName or license.fullName or license.spdxId or "unnamed") ];
      details = package: builtins.mapAttrs (_: attempt) {
        licenses = namesIn (package.meta.license or [ ]);
        unfree = package.meta.unfree or null;
        broken = package.meta.broken or false;
        supported = if package ? meta.unsupported then !package.meta.unsupported else null;
        platforms = map (item: if builtins.isString item then item else "a pattern") (package.meta.platforms or [ "any" ]);
        knownVulnerabilities = package.meta.knownVulnerabilities or [ ];
      };
    in map (name: details pkgs.\${name}) [ ${names.map((name) => JSON.stringify(name)).join(' ')} ]`;
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const [checkout, skipped] = process.argv.slice(2);
if (!checkout) refuse('usage: node scripts/verify/details.js CHECKOUT [PATTERN_OF_PACKAGE_TEXT_TO_SKIP]');
const root = resolve(checkout);
if (!existsSync(join(root, ENTRY))) refuse(`${checkout}: not a nixpkgs checkout, it has no ${ENTRY}`);

const { FolderTree, Ownership, defaultLayout } = await loadSource(
  'src/map/folder-tree.ts',
  'src/map/layout.ts',
  'src/map/ownership.ts',
);
const ownership = new Ownership(new FolderTree(root), defaultLayout);
const packages = [...(await ownership.packages(await ownership.names())).values()].filter(
  ({ folder }) => !skipped || !new RegExp(skipped, 'i').test(readFileSync(join(root, folder, 'package.nix'), 'utf8')),
);
const ours = await ownership.details(packages.map(({ folder }) => folder));
const nix = spawnSync(
  'nix-instantiate',
  ['--store', 'dummy://', '--eval', '--strict', '--json', '--argstr', 'root', root, '-'],
  {
    input: queryFor(packages.map(({ name }) => name)),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  },
);
if (nix.status !== 0) refuse(`nix-instantiate failed: ${nix.error?.message ?? nix.stderr.slice(-2000)}`);
const truth = JSON.parse(nix.stdout);

console.log(`${packages.length} packages`);
for (const field of Object.keys(truth[0] ?? {})) {
  const tally = { same: 0, unknown: 0, wrong: [] };
  for (const [index, { name, folder }] of packages.entries()) {
    const value = ours.get(folder)[field];
    const actual = field === 'licenses' && value ? value.map((license) => license.name) : value;
    if (truth[index][field] === null) continue;
    if (actual === null) tally.unknown++;
    else if (isDeepStrictEqual(actual, truth[index][field])) tally.same++;
    else tally.wrong.push(name);
  }
  console.log(
    `${field}: ${tally.same} same, ${tally.unknown} unknown, ${tally.wrong.length} wrong`,
    ...tally.wrong.slice(0, 20),
  );
  if (tally.wrong.length > 0) process.exitCode = 1;
}
