import type { StaleHash } from '../edit/trace-hashes.ts';
import { guardFiles } from '../guards.ts';
import type { Job } from '../job.ts';
import { generatorsFor } from '../plan/rules.ts';
import { generatorOutputs } from '../run/generators.ts';
import type { Programs } from '../run/programs.ts';
import { type Evidence, NO_TESTS_RUN, NOT_BUILT } from '../run/verify.ts';
import { isSafeVersion } from '../sources/version-order.ts';
import { fail, Stop } from '../stop.ts';
import type { ChangedFile } from '../types.ts';
import { acceptFiles } from './accept-files.ts';
import type { HandedUpdate, Result } from './format.ts';

// What stands in for Nix, scripts and generators in the job that holds the token.

const SRI_HASH = /(sha256-[A-Za-z\d+/]{43}=|sha512-[A-Za-z\d+/]{86}==|sha1-[A-Za-z\d+/]{27}=)/;

function putOff(): never {
  throw new Stop('deferred', 'the hand-over does not have it');
}

function updateIn(result: Result | undefined): HandedUpdate {
  if (result?.status === 'updated') return result;
  if (result?.status !== 'failed' && result?.status !== 'skipped') putOff();
  const isHeld = result.status === 'skipped' && result.to !== undefined && isSafeVersion(result.to);
  throw new Stop(result.status, `as handed over: ${result.reason}`, result.log, isHeld ? { to: result.to } : {});
}

function evidenceOf({ tree }: Job, { verified }: HandedUpdate): Evidence {
  const notVerified = { none: NOT_BUILT.notVerified, build: [NO_TESTS_RUN], tests: [] }[tree.config.updates.verify];
  return { verified: [], notVerified, claimed: verified };
}

/** Whether it is the same edit, with a hash in place of each marker. */
function fillsIn(edited: ChangedFile, handed: ChangedFile | undefined, markers: ReadonlySet<string>): boolean {
  const [own = [], theirs = []] = [edited, handed].map((file) =>
    file?.after?.content.toString('latin1').split(SRI_HASH),
  );
  return (
    own.length === theirs.length &&
    own.every((piece, index) => (markers.has(piece) ? !markers.has(theirs[index] ?? '') : piece === theirs[index]))
  );
}

/** Takes for an edit only what it could not make: the hashes that are `open`, and what generators write. */
export async function finishFromHandOver(
  job: Job,
  edited: readonly ChangedFile[],
  open: readonly StaleHash[],
  to: string,
): Promise<Evidence & { files: ChangedFile[] }> {
  const { tree, package: pkg } = job;
  const result = job.handOver?.resultFor(pkg.name);
  // A release may have come between the two jobs.
  if (result?.to !== undefined && result.to !== to) putOff();
  const handed = updateIn(result);
  const files = await acceptFiles(job, handed.files);
  const markers = new Set(open.map(({ literal }) => literal.marker));
  const byPath = new Map(files.map((file) => [file.path, file]));
  const altered = edited.find((file) => !fillsIn(file, byPath.get(file.path), markers));
  const hasGenerators = generatorsFor(pkg.name, tree.config.updates).length > 0;
  const extra = files.find(({ path }) => !hasGenerators && !edited.some((file) => file.path === path));
  const odd = altered ?? extra;
  if (odd) fail(`its hand-over is refused: ${odd.path} is not as upkeep's own edit leaves it`);
  guardFiles(files, { folder: pkg.folder, paths: [], globs: generatorOutputs(job) });
  return { files, ...evidenceOf(job, handed) };
}

/** Plays back what a script or generator did, so that it meets the same guards as if it had run here. */
export async function programsFromHandOver(job: Job, approve: (version: string) => Promise<void>): Promise<Programs> {
  const result = job.handOver?.resultFor(job.package.name);
  if (result?.status === 'current')
    throw new Stop('current', 'the hand-over says that its program found nothing newer');
  // Whether that version has a pull request, or had one, is for this job to say.
  if (result?.status === 'declined' && result.to && isSafeVersion(result.to)) await approve(result.to);
  const handed = updateIn(result);
  const files = await acceptFiles(job, handed.files);
  return {
    runScript: async () => ({ claims: [{}], log: '' }),
    runGenerators: async () => [],
    changes: async () => files,
    askVersion: async () => undefined,
    verify: async () => evidenceOf(job, handed),
  };
}
