import { start as startWorld, world } from '../triage/support.ts';

export { DAY } from '../triage/support.ts';
export { world };

export const LIST = 'maintainers/maintainer-list.nix';
export const TEAMS = 'maintainers/team-list.nix';
export const SYNCED = 'maintainers/github-teams.json';
export const CONFIG = '.github/upkeep.yml';

export const BASE_LIST = (world.branches.master as Record<string, string>)[LIST] as string;
export const STRANGER = 'name = "Stranger"; github = "stranger"; githubId = 901;';

export function adding(fields: string, handle = 'stranger', list = BASE_LIST) {
  return { [LIST]: list.replace(/\}\s*$/, () => `  ${handle} = { ${fields} };\n}\n`) };
}

export function replacing(old: string | RegExp, text: string) {
  return { [LIST]: BASE_LIST.replace(old, text) };
}

export function removing(handle: string) {
  return replacing(new RegExp(`  ${handle} = .*\n`), '');
}

export function teamList(body: string) {
  return { [TEAMS]: `{ lib }:\nwith lib.maintainers;\n{\n${body}\n}\n` };
}

export function configured(roster: object) {
  return { [CONFIG]: JSON.stringify({ preset: 'nixpkgs', roster }) };
}

export async function start(...setup: Parameters<typeof startWorld>) {
  const started = await startWorld(...setup);
  const { github, sweep, access } = started;
  /** Sweeps, and returns the text of the bot's reviews that stand. */
  async function findings() {
    await sweep();
    return github
      .pull(1)
      .allReviews.filter(({ state, body }) => state !== 'DISMISSED' && body.includes('"level"'))
      .map(({ body }) => body)
      .join('\n');
  }
  return { ...started, access, findings };
}
