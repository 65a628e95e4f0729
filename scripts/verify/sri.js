// Runs `upkeep sri` on a copy of a nixpkgs checkout, and has real Nix confirm that each rewritten package in
// pkgs/by-name keeps the output path of its source and of the package itself, which depends on every other fetch.
// Needs `npm run build`, cp and nix-instantiate. The checkout is only read.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const UPKEEP = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
const ENTRY = 'pkgs/top-level/impure.nix';
const BATCH = 250;

// Each answer is traced, so that an error which `tryEval` cannot catch loses only the package that raised it.
const QUERY = `{ root, names }:
  let
    config = { allowUnfree = true; allowBroken = true; allowUnsupportedSystem = true; allowInsecurePredicate = _: true; };
    pkgs = import (root + "/${ENTRY}") { system = "x86_64-linux"; inherit config; overlays = [ ]; };
    attempt = value: let result = builtins.tryEval value; in if result.success then result.value else null;
    say = name: field: value: builtins.trace "path \${name} \${field} \${toString (attempt value)}" true;
    report = name:
      say name "source" (let path = pkgs.\${name}.src.outPath or null; in if pkgs.\${name}.src ? outputHash then path else null)
      && say name "package" (pkgs.\${name}.outPath or null);
  in builtins.all report (builtins.fromJSON names)`;

function run(command, args) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}`);
  return result;
}

/** Maps "<name> source" and "<name> package" to output paths; what does not evaluate is absent. */
function outputPaths(root, names) {
  const paths = new Map();
  for (let done = 0; done < names.length; ) {
    const batch = names.slice(done, done + BATCH);
    const { status, stderr } = run('nix-instantiate', [
      ...['--store', 'dummy://', '--eval', '--expr', QUERY],
      ...['--argstr', 'root', root, '--argstr', 'names', JSON.stringify(batch)],
    ]);
    const answers = [...stderr.matchAll(/^trace: path (\S+ (source|package)) ?(.*)$/gm)];
    for (const [, key, , path] of answers) if (path) paths.set(key, path);
    done += answers.filter((answer) => answer[2] === 'package').length + (status === 0 ? 0 : 1);
  }
  return paths;
}

function check(copy, wanted) {
  function sri(...flags) {
    const { status, stdout, stderr } = run(process.execPath, [UPKEEP, 'sri', '--json', ...flags, copy]);
    if (status !== 0) throw new Error(`upkeep sri failed:\n${stderr.slice(-2000)}`);
    return JSON.parse(stdout);
  }
  const planned = sri('--dry-run').rewritten.map(({ file }) => relative(copy, file));
  const all = [...new Set(planned.flatMap((file) => /^pkgs\/by-name\/[^/]+\/([^/]+)\//.exec(file)?.[1] ?? []))].sort();
  const size = Math.min(wanted, all.length);
  const names = Array.from({ length: size }, (_, index) => all[Math.floor((index * all.length) / size)]);
  // Both sides are evaluated in one folder, since a package's path may depend on where its files are.
  const before = outputPaths(copy, names);
  const { rewritten, left, generated } = sri();
  const after = outputPaths(copy, names);
  const again = sri('--dry-run').rewritten.length;

  const total = rewritten.reduce((sum, { count }) => sum + count, 0);
  console.log(
    `rewrote ${total} hashes in ${rewritten.length} files, among them ${all.length} packages in pkgs/by-name`,
  );
  console.log(
    `left ${left.length} attributes and ${generated.length} generated files; a second run changes ${again} files`,
  );
  console.log(`packages evaluated: ${names.length}`);
  let faults = again;
  for (const field of ['source', 'package']) {
    const keys = names.map((name) => `${name} ${field}`).filter((key) => before.has(key));
    const changed = keys.filter((key) => after.get(key) !== before.get(key));
    console.log(`same ${field} path: ${keys.length - changed.length} of ${keys.length}`);
    for (const key of changed) console.log(`  ${key}: ${before.get(key)} -> ${after.get(key) ?? 'does not evaluate'}`);
    faults += changed.length + (keys.length === 0 && names.length > 0 ? 1 : 0);
  }
  return faults === 0 ? 0 : 1;
}

const [checkout, count = '600'] = process.argv.slice(2);
if (!checkout || !/^(?:[1-9]\d*|all)$/.test(count) || !existsSync(join(checkout, ENTRY)) || !existsSync(UPKEEP)) {
  console.error('usage: npm run build && node scripts/verify/sri.js NIXPKGS_CHECKOUT [PACKAGES|all]');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'upkeep-check-sri-'));
try {
  const copy = join(scratch, 'nixpkgs');
  const { status, stderr } = run('sh', ['-c', 'cp -R "$0/." "$1" && chmod -R u+w "$1"', resolve(checkout), copy]);
  if (status !== 0) throw new Error(`cannot copy ${checkout}: ${stderr}`);
  process.exitCode = check(copy, count === 'all' ? Infinity : Number(count));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
