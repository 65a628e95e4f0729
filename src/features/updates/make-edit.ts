import { bodyOf, linksOf, messageOf, subjectOf } from './describe.ts';
import { directUrlsOf, hashDownload } from './edit/download-hash.ts';
import { traceEdit } from './edit/trace-edit.ts';
import type { StaleHash } from './edit/trace-hashes.ts';
import { isSameState, readState, textsOf, writeState } from './files.ts';
import { guardDirection, guardFiles } from './guards.ts';
import { finishFromHandOver } from './hand-over/take.ts';
import { type Job, timeoutOf } from './job.ts';
import { recipeOf } from './plan/recipe.ts';
import { generatorsFor } from './plan/rules.ts';
import { generatorOutputs, runGenerators } from './run/generators.ts';
import { PackageNix, requireNix } from './run/package-nix.ts';
import { revealHashes } from './run/reveal-hashes.ts';
import { type Evidence, NOT_BUILT, verifyBuild } from './run/verify.ts';
import type { Workspace } from './run/workspaces.ts';
import type { Update } from './sources/types.ts';
import { fail } from './stop.ts';
import type { ChangedFile, MadeUpdate } from './types.ts';

type Result = Evidence & { files: ChangedFile[] };

/** The part of an edit that needs programs: hashes that only Nix can tell, generators and the build. */
async function finish(
  job: Job,
  workspace: Workspace,
  edited: ChangedFile[],
  open: StaleHash[],
  to: string,
): Promise<Result> {
  for (const { path, before, after } of edited) {
    if (!isSameState(readState(workspace.root, path), before)) fail(`${path} is ignored by git, or changed meanwhile`);
    writeState(workspace.root, path, after);
  }
  const nix = new PackageNix(job, workspace);
  // Generators read the source, and dependencies are fetched from what generators write.
  await revealHashes(
    nix,
    workspace,
    open.filter(({ download }) => download),
  );
  const generators = await runGenerators(job, workspace, to);
  await revealHashes(
    nix,
    workspace,
    open.filter(({ download }) => !download),
  );
  const files = await workspace.changes();
  guardFiles(files, { folder: job.package.folder, paths: [], globs: generatorOutputs(job) });
  const { verified, notVerified } = await verifyBuild(job, workspace);
  const steps = [...open.map(({ label }) => `Nix computed ${label}`), ...generators.map((name) => `${name} ran`)];
  return { files, verified: [...steps, ...verified], notVerified };
}

/** The new hashes that upkeep can compute itself. Throws `Stop` if others are left and there is no Nix. */
async function hashDownloads(job: Job, stale: readonly StaleHash[]): Promise<Map<StaleHash, string>> {
  const mirrors = await job.tree.mirrors();
  const forNix = stale.find(({ download }) => directUrlsOf(download, mirrors).length === 0);
  if (forNix) await requireNix(job, `refreshing ${forNix.label}`);
  const hashes = new Map<StaleHash, string>();
  for (const each of stale) {
    const urls = directUrlsOf(each.download, mirrors);
    if (!each.download || urls.length === 0) continue;
    const hash = await hashDownload(each.download, urls, timeoutOf(job), job.sleep);
    if (typeof hash === 'string') hashes.set(each, hash);
    else await requireNix(job, `refreshing ${each.label} (${hash.message})`);
  }
  return hashes;
}

/** Moves a package to a release by editing its literals. Writes nothing to the work tree; throws `Stop`. */
export async function makeEdit(job: Job, release: Update): Promise<MadeUpdate> {
  const { tree, package: pkg } = job;
  const { verify } = tree.config.updates;
  const to = release.version;
  // A project that renumbers its releases goes down, which only a person can ask for.
  if (job.rules.to === undefined) guardDirection(job.recipe.version ?? '', to);
  const traced = await traceEdit(tree, pkg, release);
  const { from, stale } = traced;
  const hashes = await hashDownloads(job, stale);
  const open = stale.filter((hash) => !hashes.has(hash));
  const edited = await traced.filesWith(new Map(stale.map((hash) => [hash, hashes.get(hash) ?? hash.literal.marker])));
  const needsPrograms = open.length > 0 || verify !== 'none' || generatorsFor(pkg.name, tree.config.updates).length > 0;
  let result: Result = { files: edited, ...NOT_BUILT };
  if (needsPrograms && job.handOver) result = await finishFromHandOver(job, edited, open, to);
  else if (needsPrograms) result = await job.workspaces.use((workspace) => finish(job, workspace, edited, open, to));
  const { files, verified, ...evidence } = result;

  const after = await tree.inspect(pkg, recipeOf, { files: textsOf(files) });
  if (after.version !== to) fail(`its version would be ${after.version ?? 'unreadable'} instead of ${to}`);
  const downloads = hashes.size;
  const hashed = downloads === 1 ? 'the new source was' : `${downloads} new sources were`;
  const links = linksOf(after, release);
  const message = messageOf(subjectOf(pkg.name, from, to), bodyOf(links));
  return {
    status: 'updated',
    package: pkg,
    method: 'edit',
    from,
    to,
    files,
    commits: [{ message, paths: files.map(({ path }) => path) }],
    links,
    verified: [
      'the edited package has the intended version, address and hash',
      ...(downloads > 0 ? [`${hashed} downloaded and hashed`] : []),
      ...verified,
    ],
    ...evidence,
  };
}
