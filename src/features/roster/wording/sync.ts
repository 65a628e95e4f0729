import { code, codeList } from '../../../facts/markdown.ts';
import type { SyncedTeam } from '../../../facts/organization.ts';
import type { TeamFile } from '../rules/team-file.ts';

const MOST_TEAMS = 100;

export function syncTitle(path: string): string {
  return `${path}: Automated sync`;
}

function everyoneIn(team: SyncedTeam | undefined): Map<number, string> {
  return new Map(Object.entries({ ...team?.maintainers, ...team?.members }).map(([login, id]) => [id, login]));
}

function wordTeam(before: SyncedTeam | undefined, after: SyncedTeam | undefined, listed: ReadonlySet<number>): string {
  if (!after) return 'dropped: it was deleted, renamed or excluded, or has lost its access';
  const [old, now] = [everyoneIn(before), everyoneIn(after)];
  const joined = [...now].filter(([id]) => !old.has(id));
  const groups: [string, [number, string][]][] = [
    [before ? 'joined' : 'new, with', joined],
    ['left', [...old].filter(([id]) => !now.has(id))],
    ['**without a maintainer entry**', joined.filter(([id]) => !listed.has(id))],
  ];
  const parts = groups.flatMap(([verb, people]) =>
    people.length > 0 ? [`${verb} ${codeList(people.map(([, login]) => login))}`] : [],
  );
  return parts.join('; ') || (before ? 'its name, description, roles or logins changed' : 'new');
}

export function wordSync(before: TeamFile, after: TeamFile, listed: ReadonlySet<number>): string {
  const [old, now] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  const changed = [...new Set([...old.keys(), ...now.keys()])]
    .filter((slug) => JSON.stringify(old.get(slug)) !== JSON.stringify(now.get(slug)))
    .sort();
  const rows = changed
    .slice(0, MOST_TEAMS)
    .map((slug) => `- ${code(slug)}: ${wordTeam(old.get(slug), now.get(slug), listed)}`);
  if (changed.length > MOST_TEAMS) rows.push(`- And ${changed.length - MOST_TEAMS} more.`);
  return [
    'This brings the file in line with the teams on GitHub. A member of a team maintains all of its packages.',
    rows.join('\n') || 'Only the layout of the file changes.',
    'upkeep refreshes this pull request until someone else commits to it. Close it to decline: the same file is not proposed again.',
  ].join('\n\n');
}

export const SYNC_WITHDRAWN = 'The file already agrees with the teams on GitHub, so this is no longer needed.';

export function wordKept(slug: string, why: 'linked' | 'unseen'): string {
  return why === 'linked'
    ? `The team ${slug} is not among GitHub's teams with access, but the team list links to it, so it stays as it is.`
    : `The team ${slug} is deleted or hidden from this token, so it stays as it is. An App's token can tell which.`;
}
