import type { Config } from '../../config/schema.ts';
import type { PackageFacts, Team } from '../../map/types.ts';
import { evaluateMeta, type PackageMeta } from '../../nix/real/package-meta.ts';
import { isCheckoutOf } from '../../support/git/revisions.ts';
import type { MapProvider, Warn } from './provided-ownership.ts';

export interface NixPlace {
  root: string | undefined;
  /** The commit that the folder must be proved to be. Null only for a folder that its own user names. */
  commit: string | null;
  warn: Warn;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** The platform that the reader assumes too. */
export const MAP_SYSTEM = 'x86_64-linux';

function factsFrom({ reason: _, ...read }: PackageFacts, meta: PackageMeta): PackageFacts {
  const { maintainers } = meta;
  const ids = new Set(maintainers.map(({ id }) => id));
  const teams = meta.teams
    .filter(({ members }) => members.every(({ id }) => ids.has(id)))
    .map(({ name, slug, members }): Team => ({ name: slug ?? name ?? 'team', ...(slug && { slug }), members }));
  const onlyInTeams = new Set(teams.flatMap(({ members }) => members.map(({ id }) => id)));
  for (const { id } of meta.named ?? []) onlyInTeams.delete(id);
  const named = maintainers.filter(({ id }) => !onlyInTeams.has(id));
  return { ...read, maintainers, named, teams, complete: true, version: meta.version ?? read.version };
}

/** Real Nix as a source. Where it cannot answer, the reader's answer stands. */
export function nixProvider({ use, entry, timeoutMinutes }: Config['sources']['nix'], place: NixPlace): MapProvider[] {
  if (use === 'never') return [];
  const { root, commit, warn, onProgress } = place;
  const known = new Map<string, PackageMeta | { failure: string }>();
  let unusable = false;

  async function evaluate(names: readonly string[]): Promise<void> {
    if (root === undefined) throw new Error('there is no checkout to run it in');
    if (commit !== null && !(await isCheckoutOf(root, commit))) {
      throw new Error(`${root} is not a clean, whole checkout of ${commit.slice(0, 7)}`);
    }
    const options = { entry, system: MAP_SYSTEM, timeoutMs: timeoutMinutes * 60_000, onProgress };
    const paths = names.map((name) => [name]);
    const answers = await evaluateMeta(root, paths, options);
    for (const [index, answer] of answers.entries()) known.set(names[index] as string, answer);
  }

  async function improve(packages: readonly PackageFacts[]): Promise<PackageFacts[]> {
    const names = packages.map(({ name }) => name).filter((name) => !known.has(name));
    try {
      if (names.length > 0 && !unusable) await evaluate(names);
    } catch (error) {
      unusable = true;
      warn(`Real Nix was not used: ${(error as Error).message.replace(/\.?$/, '.')}`);
    }
    return packages.flatMap((facts) => {
      const answer = known.get(facts.name);
      if (!answer) return [];
      if (!('failure' in answer)) return [factsFrom(facts, answer)];
      return facts.complete ? [] : [{ ...facts, reason: `${facts.reason}; real Nix: ${answer.failure}` }];
    });
  }

  return [{ use, improve }];
}
