import * as z from 'zod';
import { memo } from '../../support/memo.ts';
import { InputError, readJsonFile } from './json-file.ts';
import type { FailedBuild, Gathering } from './types.ts';

const build = z.object({
  id: z.number(),
  job: z.string(),
  system: z.string().nullish(),
  /** Null until the build has finished. */
  buildstatus: z.number().nullable(),
});

type Build = z.infer<typeof build>;

export interface HydraExport {
  builds: Build[];
  /** The server's address, with no final slash. */
  url: string | undefined;
}

const SUCCEEDED = 0;
// Aborted or cancelled, which says nothing about the package.
const NO_VERDICT = [null, 3, 4, 9];
const FAILURES: Record<number, string> = {
  2: 'a dependency failed',
  7: 'timed out',
  10: 'log too large',
  11: 'output too large',
};

/** Reads what Hydra answers at /eval/ID/builds. */
export function readHydraExport(path: string, url: string | undefined): HydraExport {
  if (url !== undefined && !(/^https?:\/\//i.test(url) && URL.canParse(url))) {
    throw new InputError(`Hydra's address must be an http or https address, not "${url}".`);
  }
  return { builds: readJsonFile(path, z.array(build), 'a list of Hydra builds'), url: url?.replace(/\/+$/, '') };
}

/** Jobs are called hello, hello.SYSTEM, nixpkgs.hello.SYSTEM or, in a flake, packages.SYSTEM.hello. */
function packageOf({ job, system }: Build, names: ReadonlySet<string>): string | undefined {
  const path = job.split('.').filter((step) => step !== system);
  const name = path.join('.');
  return [name, name.replace(/^(nixpkgs|packages|legacyPackages)\./, '')].find((each) => names.has(each));
}

/** A job's newest build with a verdict decides. */
export function failedBuilds(
  hydra: HydraExport | undefined,
  names: ReadonlySet<string>,
): { byName: Map<string, FailedBuild[]>; gathering: Gathering } {
  const byName = new Map<string, FailedBuild[]>();
  if (!hydra) return { byName, gathering: { state: 'missing', note: 'No Hydra export was given.' } };
  const judged = hydra.builds.filter(({ buildstatus }) => !NO_VERDICT.includes(buildstatus));
  const newest = new Map(judged.sort((one, other) => one.id - other.id).map((each) => [each.job, each]));
  const covered = new Set<string>();
  for (const each of newest.values()) {
    const name = packageOf(each, names);
    if (name === undefined) continue;
    covered.add(name);
    if (each.buildstatus === SUCCEEDED) continue;
    const status = FAILURES[Number(each.buildstatus)] ?? 'failed';
    memo(byName, name, () => []).push({ job: each.job, status, url: hydra.url && `${hydra.url}/build/${each.id}` });
  }
  const state = covered.size === 0 ? 'missing' : covered.size < names.size ? 'partial' : 'whole';
  const note = `The Hydra export has finished builds of ${covered.size} of the ${names.size} packages.`;
  return { byName, gathering: { state, note } };
}
