import picomatch from 'picomatch';
import * as z from 'zod';
import type { OrganizationTeam, SyncedTeam } from '../../../facts/organization.ts';

// `github-teams.json`: what GitHub says of each team, for Nix to read.

const people = z.record(z.string(), z.number());
const teamFile = z.record(
  z.string(),
  z.object({
    description: z.string().nullable(),
    id: z.number(),
    maintainers: people,
    members: people,
    name: z.string(),
  }),
);

export type TeamFile = Record<string, SyncedTeam>;
export function parseTeamFile(text: string, path: string): TeamFile {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`${path} is not JSON: ${(error as Error).message}. Correct or delete it.`);
  }
  const parsed = teamFile.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new Error(
    `${path} is malformed at ${issue?.path.join('.') || 'the top'}: ${issue?.message}. Correct or delete it.`,
  );
}

/** By code unit, so capitals come first. An object then puts names of digits alone in front, as nixpkgs' does. */
function sorted<Value>(entries: [string, Value][]): Record<string, Value> {
  return Object.fromEntries(entries.sort(([one], [other]) => (one < other ? -1 : 1)));
}

export function formatTeamFile(file: TeamFile): string {
  const teams = Object.entries(file).map(([slug, { description, id, name, ...roles }]): [string, SyncedTeam] => {
    const [maintainers, members] = [sorted(Object.entries(roles.maintainers)), sorted(Object.entries(roles.members))];
    return [slug, { description, id, maintainers, members, name }];
  });
  return `${JSON.stringify(sorted(teams), null, 2)}\n`;
}

/** Those with access and all below them. An excluded team's children still count. */
export function teamsToSync(teams: readonly OrganizationTeam[], exclude: string[]): OrganizationTeam[] {
  const reached = new Set(teams.filter(({ hasAccess }) => hasAccess));
  for (const { slug } of reached) {
    for (const child of teams.filter(({ parent }) => parent === slug)) reached.add(child);
  }
  return [...reached].filter(({ slug }) => !picomatch.isMatch(slug, exclude));
}

export interface Sight {
  teams: readonly OrganizationTeam[];
  /** An App is shown every team. A person's token is not shown secret ones. */
  seesAll: boolean;
  /** The slugs that the team list links to, which would no longer evaluate without them. */
  linked: ReadonlySet<string>;
}

/** The teams of the file that were not read, yet must stay as they are. */
export function teamsToKeep(current: TeamFile, read: TeamFile, sight: Sight): Map<string, 'linked' | 'unseen'> {
  const kept = new Map<string, 'linked' | 'unseen'>();
  for (const [slug, { id }] of Object.entries(current)) {
    if (Object.hasOwn(read, slug)) continue;
    if (sight.linked.has(slug)) kept.set(slug, 'linked');
    else if (!sight.seesAll && !sight.teams.some((team) => team.id === id)) kept.set(slug, 'unseen');
  }
  return kept;
}
