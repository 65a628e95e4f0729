// Gives every package that upkeep would edit a made-up version and made-up hashes, in a copy of a nixpkgs checkout,
// and has real Nix say what changed. Fails on any wrong edit, or if fewer than 2,000 edits are confirmed.
// With --beyond it takes the packages outside by-name, and those in it that come from download sites.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadSource } from '../load-source.js';

const NEEDED = 2000;
const SYSTEMS = ['x86_64-linux', 'aarch64-darwin'];

// Nothing here is taken from upkeep's own model of the fetchers.
const ASK = `pkgs: path:
  let
    pkg = pkgs.lib.getAttrFromPath path pkgs;
    isFixed = value: value.drvAttrs.outputHash or null != null;
    source = value: if value.jar or value.drvAttrs.src or null == null then value else source (value.jar or value.drvAttrs.src);
    describe = value: if !(isFixed value) then null else {
      urls = value.urls or [ value.url or "" ];
      rev = value.rev or null;
      hash = value.outputHash;
      unpack = value.outputHashMode or "flat" == "recursive";
    };
    dependencies = [ "cargoDeps" "goModules" "npmDeps" "pnpmDeps" "yarnOfflineCache" "offlineCache" "fetchedMavenDeps" "composerVendor" "mixFodDeps" ];
  in {
    inherit (pkg) version;
    pname = pkg.pname or null;
    source = describe (source (pkg.src or (builtins.head pkg.srcs)));
    patches = map describe (pkgs.lib.flatten (pkg.patches or [ ]));
    dependencies = map (attribute: (pkg.\${attribute}.vendorStaging or pkg.\${attribute} or { }).outputHash or null) dependencies;
  }`;

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function madeUpHash(algorithm, text) {
  return `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
}

/** Several edits may go to one file, but two to one line would be two pull requests for one change. */
function applyLines(copy, files) {
  const merged = files.map(({ path, before, after }) => {
    const [old, fresh, lines] = [before.content, after.content, readFileSync(join(copy, path))].map((content) =>
      content.toString('latin1').split('\n'),
    );
    const changed = [...old.keys()].filter((at) => old[at] !== fresh[at]);
    const taken = changed.find((at) => lines[at] !== old[at]);
    for (const at of changed) lines[at] = fresh[at];
    return { path, text: lines.join('\n'), clash: taken === undefined ? undefined : `${path}:${taken + 1}` };
  });
  const clash = merged.find((file) => file.clash)?.clash;
  if (!clash) for (const { path, text } of merged) writeFileSync(join(copy, path), text, 'latin1');
  return clash;
}

function isBeyond({ isAttribute, source }) {
  return isAttribute || ['directory', 'sourceforge'].includes(source?.kind);
}

/** Edits the copy, and returns what was meant for each package. */
async function editAll(upkeep, root, copy, { shard, beyond }) {
  const config = await upkeep.loadConfig(new upkeep.FolderTree(root));
  Object.assign(config.updates, { allowUnfree: true, allowBroken: true, allowUnsupportedSystem: true });
  const all = await new upkeep.Updater(root, config).plan({ shard, scope: beyond ? 'all' : 'layout' });
  const plans = beyond ? all.filter(isBeyond) : all;
  const tree = new upkeep.WorkTree(root, config);
  const [edits, declined, repeated] = [[], [], []];
  const pathOf = ({ name, isAttribute }) => (isAttribute ? upkeep.attributePath(name) : [name]);
  async function edit(plan) {
    const release = upkeep.madeUpRelease(plan.version, plan.source);
    const { stale, filesWith } = await upkeep.traceEdit(tree, plan, release);
    const hashes = new Map(stale.map((one) => [one, madeUpHash(one.literal.algorithm, one.label + one.literal.start)]));
    const clash = applyLines(copy, await filesWith(hashes));
    if (clash) return repeated.push(`${plan.name} (${clash})`);
    edits.push({
      name: plan.name,
      path: pathOf(plan),
      from: plan.version,
      release,
      downloads: new Map([...hashes].map(([one, hash]) => [hash, one.download])),
    });
  }
  const edited = plans.filter(({ method }) => method === 'edit');
  for (let start = 0; start < edited.length; start += 500)
    await tree.holding(async () => {
      for (const plan of edited.slice(start, start + 500))
        await edit(plan).catch((error) => declined.push(`${plan.name} (${error.message})`));
    });
  // Other attributes of the same files, which an edit must not leave with a stale hash.
  const folders = new Set(edited.map(({ folder }) => folder));
  const others = [
    ...edited.flatMap(({ companions = [] }) => companions),
    ...plans.filter(({ method, folder }) => method !== 'edit' && folders.has(folder)),
  ];
  const bystanders = others
    .filter(({ name }) => !/^python3\d+Packages\./.test(name))
    .map((pkg) => ({ name: pkg.name, path: pathOf(pkg) }));
  return { total: plans.length, edits, declined, repeated, bystanders };
}

function placeOf(fetched) {
  return JSON.stringify([fetched?.urls, fetched?.rev]);
}

/** The fetcher that bootstraps the standard environment puts a server in place of `mirror://`. */
function isSameFile(meant, fetched) {
  return (
    meant === fetched || (meant.startsWith('mirror://') && fetched.endsWith(meant.replace(/^mirror:\/\/[^/]+/, '')))
  );
}

function faultOfSource({ release, downloads }, before, after, sri, isMain) {
  const hasMoved = placeOf(before.source) !== placeOf(after.source);
  if (after.version !== before.version && !hasMoved) return 'the version changed but the source did not';
  if (!hasMoved) return before.source?.hash === after.source?.hash ? undefined : 'a source that stayed lost its hash';
  if (!downloads.has(sri(after.source.hash))) return 'the source kept a stale hash';
  const meant = downloads.get(sri(after.source.hash));
  // For another system, upkeep leaves a hash that it could not trace to Nix, which then declines the update.
  if (!meant) return isMain ? 'the hash of the source was not traced' : undefined;
  if (meant.isPlain && meant.unpack !== after.source.unpack) return 'the source would be hashed in the wrong mode';
  if (meant.isPlain && !meant.urls.every((url) => after.source.urls.some((fetched) => isSameFile(url, fetched))))
    return `upkeep would hash ${meant.urls[0]}, but Nix fetches ${after.source.urls[0]}`;
  const ref = after.source.rev?.replace(/^refs\/tags\//, '');
  const isWanted = !ref || !isMain || [release.tag ?? ref, release.commit].includes(ref);
  return isWanted ? undefined : `it fetches ${ref}`;
}

function faultOf(edit, before, after, sri, isMain) {
  const version = isMain || before.version === edit.from ? edit.release.version : before.version;
  if (after.version !== version && (isMain || after.version !== before.version))
    return `the version is ${after.version}`;
  if (after.pname !== before.pname && after.pname !== before.pname?.replace(before.version, after.version))
    return 'the name changed';
  const patch = after.patches.findIndex((fetched) => {
    const old = before.patches.find((other) => other && other.hash === fetched?.hash);
    return old && placeOf(old) !== placeOf(fetched);
  });
  if (patch >= 0) return 'a patch kept a stale hash';
  const isStale = after.dependencies.some((hash, index) => hash && hash === before.dependencies[index]);
  return isStale && isMain ? 'dependencies kept a stale hash' : faultOfSource(edit, before, after, sri, isMain);
}

function isLeftStale(before, after) {
  const pairs = [[before.source, after.source], ...before.patches.map((patch, at) => [patch, after.patches[at]])];
  return pairs.some(([old, fresh]) => old && placeOf(old) !== placeOf(fresh) && old.hash === fresh?.hash);
}

function show(label, names) {
  console.log(`${label}: ${names.length}`);
  for (const name of names.slice(0, 40)) console.log(`  ${name.slice(0, 240)}`);
}

async function check(root, shardText, beyond, scratch) {
  const upkeep = await loadSource(
    'src/config/load.ts',
    'src/nix/hash/encodings.ts',
    'src/map/folder-tree.ts',
    'src/nix/real/evaluate-each.ts',
    'src/nix/real/package-set.ts',
    'src/map/readers/nix/attributes/paths.ts',
    'src/features/updates/edit/made-up-release.ts',
    'src/features/updates/edit/trace-edit.ts',
    'src/features/updates/updater.ts',
    'src/features/updates/work-tree.ts',
  );
  const [index, count] = shardText.split('/').map(Number);
  const copy = join(scratch, 'tree');
  cpSync(root, copy, { recursive: true, verbatimSymlinks: true, filter: (path) => basename(path) !== '.git' });
  const { total, edits, declined, repeated, bystanders } = await editAll(upkeep, root, copy, {
    shard: { index, count },
    beyond,
  });
  console.log(`${total} packages, ${edits.length} edited`);
  show('planned, but declined on a closer look', declined);
  show('would repeat the edit of another package', repeated);

  function sri(hash) {
    const digest = upkeep.parseHash(hash) ?? upkeep.parseHash(hash, 'sha256');
    return digest ? upkeep.formatSri(digest) : hash;
  }
  function ask(folder, system, some) {
    const subject = upkeep.packageSetExpression(folder, { entry: null, system });
    return upkeep.evaluateEach({ subject, ask: ASK, items: some.map(({ path }) => path), timeoutMs: 30 * 60_000 });
  }
  let isGood = repeated.length === 0;
  for (const system of SYSTEMS) {
    const before = await ask(root, system, edits);
    const known = edits.map((edit, at) => ({ ...edit, before: before[at].value })).filter((edit) => edit.before);
    const after = await ask(copy, system, known);
    const isMain = system === SYSTEMS[0];
    const [wrong, refused] = [[], []];
    for (const [at, edit] of known.entries()) {
      const { value, failure } = after[at];
      const fault = value && faultOf(edit, edit.before, value, sri, isMain);
      if (!value) refused.push(`${edit.name} (${failure})`);
      else if (fault) wrong.push(`${edit.name} (${fault})`);
    }
    const confirmed = known.length - wrong.length - refused.length;
    console.log(`\n${system}: ${confirmed} confirmed; ${edits.length - known.length} did not evaluate before the edit`);
    show('no longer evaluate', refused);
    show('wrong edits', wrong);
    isGood &&= wrong.length + refused.length === 0 && (!isMain || confirmed >= NEEDED);
  }
  const [before, after] = [await ask(root, SYSTEMS[0], bystanders), await ask(copy, SYSTEMS[0], bystanders)];
  const harmed = bystanders.filter(
    (_, at) => before[at].value && (!after[at].value || isLeftStale(before[at].value, after[at].value)),
  );
  console.log(`\n${before.filter(({ value }) => value).length} other attributes of the same files were evaluated`);
  show(
    'broken, or left with a stale hash',
    harmed.map(({ name }) => name),
  );
  return isGood && harmed.length === 0;
}

const { positionals, values } = parseArgs({ allowPositionals: true, options: { beyond: { type: 'boolean' } } });
const [checkout, shard = '1/1'] = positionals;
if (!checkout || !/^\d+\/\d+$/.test(shard))
  refuse('usage: node scripts/verify/updates.js CHECKOUT [SHARD/OF] [--beyond]');
if (!existsSync(join(checkout, 'pkgs/top-level/impure.nix'))) refuse(`${checkout}: not a nixpkgs checkout`);
const scratch = mkdtempSync(join(tmpdir(), 'upkeep-check-'));
try {
  process.exitCode = (await check(resolve(checkout), shard, values.beyond, scratch)) ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
