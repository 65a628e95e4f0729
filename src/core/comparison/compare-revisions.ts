import type { Config } from '../../config/schema.ts';
import type { Ownership } from '../../map/ownership.ts';
import { ownersOf, readOwners } from '../../map/readers/codeowners/owners-file.ts';
import type { Tree } from '../../map/tree.ts';
import type { EvaluationOptions } from '../../nix/real/package-meta.ts';
import { NixError } from '../../nix/real/run-nix.ts';
import { changedPaths, withExport } from '../../support/git/revisions.ts';
import { MAP_SYSTEM } from '../map/nix-provider.ts';
import { type ChangedPaths, diffSystem, type SystemDiff, toChangedPaths } from './changed-paths.ts';
import { type Evaluated, evaluateOutputs } from './output-paths.ts';
import { stepSummary } from './step-summary.ts';
import { addReason, type Listed, whoIsListed } from './who-is-listed.ts';

export interface CompareRequest {
  repository: string;
  from: string;
  to: string;
  systems: readonly string[];
  /** All three as they are at `from`. */
  base: { tree: Tree; config: Config; ownership: Ownership };
  onProgress(doing: string, done: number, total: number): void;
}

export interface Compared extends Listed {
  changedPaths: ChangedPaths;
  /** Once for each owned file. */
  owners: string[];
  /** Attributes that the change breaks, each with the cause. */
  failures: string[];
}

const MODULE = /^nixos\/modules\/.*\.nix$/;

function evaluation({ base, onProgress }: CompareRequest, doing: string, system: string): EvaluationOptions {
  const { entry, timeoutMinutes } = base.config.sources.nix;
  return {
    entry,
    system,
    timeoutMs: timeoutMinutes * 60_000,
    onProgress: (done, total) => onProgress(`${doing} on ${system}`, done, total),
  };
}

async function evaluateSystems(request: CompareRequest, root: string, commit: string): Promise<Map<string, Evaluated>> {
  const bySystem = new Map<string, Evaluated>();
  const short = commit.slice(0, 7);
  for (const system of request.systems) {
    try {
      bySystem.set(system, await evaluateOutputs(root, evaluation(request, `Evaluating ${short}`, system)));
    } catch (error) {
      throw new NixError(`Could not evaluate ${short} on ${system}: ${(error as Error).message}`, { cause: error });
    }
  }
  return bySystem;
}

async function listModules(ownership: Ownership, paths: readonly string[], listed: Listed): Promise<void> {
  const modules = await ownership.maintainersOfFiles(paths.filter((path) => MODULE.test(path)));
  for (const [file, units] of modules) {
    const ids = units.flatMap(({ maintainers }) => maintainers.map(({ id }) => id));
    addReason(listed.maintainers, ids, { file });
  }
}

/** Both revisions are evaluated at one path, so that the path itself changes no hash. */
export async function compareRevisions(request: CompareRequest): Promise<Compared> {
  const { repository, from, to, systems, base } = request;
  const paths = await changedPaths(repository, from, to);
  const ownersFile = await readOwners(base.tree, base.config.owners);
  return withExport(repository, to, async (root, switchTo) => {
    const after = await evaluateSystems(request, root, to);
    await switchTo(from);
    const diffs: SystemDiff[] = [];
    const failures = new Map<string, string>();
    const attributes: string[][] = [];
    for (const [system, old] of await evaluateSystems(request, root, from)) {
      const now = after.get(system) as Evaluated;
      const diff = diffSystem(system, old.outputs, now.outputs);
      diffs.push(diff);
      for (const name of [...diff.changed, ...diff.removed]) attributes.push(old.outputs.get(name)?.path ?? [name]);
      for (const [name, cause] of now.failures) {
        if (!old.failures.has(name)) failures.set(name, `${name}: ${cause.replaceAll(`${root}/`, '')}`);
      }
    }
    const system = systems.includes(MAP_SYSTEM) ? MAP_SYSTEM : (systems[0] as string);
    const change = { root, layout: base.config.layout, paths, attributes };
    const listed = await whoIsListed(change, evaluation(request, 'Finding maintainers', system));
    await listModules(base.ownership, paths, listed);
    const owners = paths.flatMap((path) => ownersOf(ownersFile, path));
    return { changedPaths: toChangedPaths(diffs), ...listed, owners, failures: [...failures.values()] };
  });
}

/** The files of nixpkgs' `comparison` artifact, by name. */
export function comparisonFiles(compared: Compared): Map<string, string> {
  return new Map([
    ['changed-paths.json', `${JSON.stringify(compared.changedPaths)}\n`],
    ['maintainers.json', `${JSON.stringify(compared.maintainers)}\n`],
    ['teams.json', `${JSON.stringify(compared.teams)}\n`],
    ['packages.json', `${JSON.stringify(compared.packages)}\n`],
    ['owners.txt', compared.owners.map((owner) => `${owner}\n`).join('')],
    ['step-summary.md', stepSummary(compared.changedPaths, compared.failures)],
  ]);
}
