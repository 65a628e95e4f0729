import { bodyOf, linksOf, messageOf, subjectOf } from './describe.ts';
import { textsOf } from './files.ts';
import { guardDirection, guardFiles, guardRules, guardSource } from './guards.ts';
import { programsFromHandOver } from './hand-over/take.ts';
import type { Job } from './job.ts';
import { isAt } from './paths.ts';
import { type Recipe, recipeOf } from './plan/recipe.ts';
import { generatorOutputs } from './run/generators.ts';
import { requireNix } from './run/package-nix.ts';
import { type Programs, programsIn } from './run/programs.ts';
import type { Claim } from './run/script.ts';
import type { Update } from './sources/types.ts';
import { compareReleases } from './sources/version-order.ts';
import { fail, Stop, skip } from './stop.ts';
import type { ChangedFile, Commit, MadeUpdate, ProgramPlan } from './types.ts';

export interface ProgramTerms {
  method: ProgramPlan['method'];
  /** The newest release that is old enough, where a minimum age applies. */
  ceiling: Update | undefined;
  /** Throws `Stop` to refuse the version that the program chose. */
  approve: (version: string) => Promise<void>;
}

/** Each file goes to the first commit that claims it, and one that none claims to the first of all. */
function commitsOf(
  claims: readonly Claim[],
  files: readonly ChangedFile[],
  describe: (claim: Claim) => string,
): Commit[] {
  const commits = claims.map(
    (claim): Commit => ({ message: claim.commitMessage?.trim() || describe(claim), paths: [] }),
  );
  for (const { path } of files) {
    const index = claims.findIndex((claim) => claim.files?.some((file) => isAt(path, file)));
    commits[Math.max(index, 0)]?.paths.push(path);
  }
  return commits.filter(({ paths }) => paths.length > 0);
}

interface Result {
  files: ChangedFile[];
  after: Recipe;
  version: string | undefined;
}

/** What the programs have left in the copy. Throws `Stop` if that is nothing, or too much. */
async function readResult(
  job: Job,
  programs: Programs,
  method: string,
  claims: readonly Claim[],
  log: string,
): Promise<Result> {
  const files = await programs.changes();
  if (files.length === 0 || claims.length === 0) throw new Stop('current', `its ${method} found nothing newer`);
  const paths = claims.flatMap((claim) => claim.files ?? []);
  guardFiles(files, { folder: job.package.folder, paths, globs: generatorOutputs(job) }, log);
  const after = await job.tree
    .inspect(job.package, recipeOf, { files: textsOf(files) })
    .catch((error: Error) => fail(`after its ${method}, ${error.message}`, log));
  return { files, after, version: after.version ?? (await programs.askVersion()) };
}

async function runIn(job: Job, programs: Programs, { method, ceiling, approve }: ProgramTerms): Promise<MadeUpdate> {
  const { package: pkg } = job;
  const known = job.recipe.version ?? (await programs.askVersion());
  const generators = method === 'generator' ? await programs.runGenerators(undefined) : [];
  const { claims, log } = method === 'script' ? await programs.runScript() : { claims: [{} as Claim], log: '' };
  let result = await readResult(job, programs, method, claims, log);
  async function generate(version: string | undefined): Promise<void> {
    if (generators.length > 0) return;
    generators.push(...(await programs.runGenerators(version)));
    if (generators.length > 0) result = await readResult(job, programs, method, claims, log);
  }
  // The script may have changed only what a generator reads, such as X.org's list of tarballs.
  if (known !== undefined && result.version === known) await generate(undefined);

  const own = claims.find(({ attrPath }) => attrPath === pkg.name) ?? claims[0];
  const from = known ?? own?.oldVersion ?? skip('its version cannot be read without Nix');
  // A version that could be read before and cannot now means a broken file, whatever the script claims.
  const claimed = known === undefined ? own?.newVersion : undefined;
  const to = result.version ?? claimed ?? fail(`after its ${method}, its version cannot be read`, log);
  guardDirection(from, to, log);
  if (claims.length > 1)
    for (const claim of claims) guardDirection(claim.oldVersion ?? from, claim.newVersion ?? to, log);
  guardSource(job.recipe, result.after, log);
  guardRules(pkg.name, job.recipe, from, to, job.rules);
  if (ceiling && compareReleases(to, ceiling.version) > 0) skip(`${to} is not known to have the minimum age`);
  await approve(to);

  await generate(to);
  const { files, after, version = to } = result;
  if (version !== to) fail(`after its generator, its version is ${version} instead of ${to}`, log);
  const { verified, notVerified, ...said } = await programs.verify();
  const links = linksOf(after, ceiling?.version === to ? ceiling : undefined);
  const commits = commitsOf(claims, files, (claim) =>
    claims.length > 1
      ? messageOf(
          subjectOf(claim.attrPath ?? pkg.name, claim.oldVersion ?? from, claim.newVersion ?? to),
          claim.commitBody ?? '',
        )
      : messageOf(subjectOf(claim.attrPath ?? pkg.name, from, to), claim.commitBody ?? bodyOf(links)),
  );
  const ran = [...(method === 'script' && !job.handOver ? ['its update script'] : []), ...generators].map(
    (name) => `${name} ran`,
  );
  const unchecked = verified.length > 0 ? [] : [`the hashes that its ${method} wrote were not checked`];
  return {
    status: 'updated',
    package: pkg,
    method,
    from,
    to,
    files,
    commits,
    links,
    verified: [...ran, 'the version went up, and no stray file was left', ...verified],
    notVerified: [...unchecked, ...notVerified],
    ...said,
  };
}

/** Lets an update script or generator work in a copy, and judges what it did. Throws `Stop`. */
export async function makeByProgram(job: Job, terms: ProgramTerms): Promise<MadeUpdate> {
  if (job.handOver) return runIn(job, await programsFromHandOver(job, terms.approve), terms);
  if (terms.method === 'script' && !job.recipe.script?.command) await requireNix(job, 'building its update script');
  return job.workspaces.use((workspace) => runIn(job, programsIn(job, workspace), terms));
}
