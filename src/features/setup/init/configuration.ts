import { stringify } from 'yaml';
import { presets } from '../../../config/presets.ts';
import { WORKFLOW_ACCOUNT } from '../conventions.ts';
import type { Choices } from './choices.ts';
import { companionsOffer, mergeOffers } from './teamwork.ts';

export const BACKPORT_BRANCHES = 'backport-*';

export function botAccount({ app }: Choices): string {
  return app ? `${app}[bot]` : WORKFLOW_ACCOUNT;
}

function section(comment: string, value: object): string {
  return `# ${comment}\n${stringify(value, { lineWidth: 0 })}`;
}

/** A list replaces the preset's, so the preset's authors are repeated. */
function backportSection(choices: Choices): string {
  const inherited = choices.preset && presets[choices.preset].merge;
  const trustedAuthors = [
    ...(inherited?.trustedAuthors ?? []),
    { login: botAccount(choices), branch: BACKPORT_BRANCHES },
  ];
  const defaultBranch = choices.defaultBranch.replace(/[(){}+@!|]/g, '[$&]');
  const branches = inherited?.branches ? undefined : [defaultBranch, ...choices.releases];
  return section("Maintainers may merge into these branches, and a backport needs no committer's approval.", {
    merge: { branches, trustedAuthors },
  });
}

const ROSTER = `# For a roster workflow, switch one of these on and run upkeep init again. Invitations go to teams.maintainers.
# roster:
#   sync: { enabled: true }
#   invitations: { enabled: true }
`;

const REQUIRED = `  # Until checks are named here or in the branch rules,
  # one green check can allow a merge before the rest of CI has started.
  # checks: { required: [build] }
`;

/** The hint is indented to continue the one `merge` key. */
function mergeSection(choices: Choices): string | undefined {
  const hint = choices.preset ? '' : `${REQUIRED}${mergeOffers(choices.teamwork)}`;
  if (choices.releases.length > 0) return `${backportSection(choices)}${hint}`;
  return hint && `# merge:\n${hint}`;
}

function layoutSection({ layout, teamwork }: Choices): string {
  const hint = companionsOffer(teamwork);
  if (Object.keys(layout).length === 0) return hint && `# layout:\n${hint}`;
  return `${section('Who maintains what. `upkeep map` shows the result.', { layout })}${hint}`;
}

export function configuration(choices: Choices): string {
  const { action, app, preset, teams, hasList } = choices;
  const home = action.replace('@', '/');
  const header = `# yaml-language-server: $schema=https://raw.githubusercontent.com/${home}/upkeep.schema.json
# upkeep reads this file from the default branch. \`upkeep doctor\` checks it.
`;
  const sections = [
    header,
    preset && section('The keys below override those of the preset.', { preset }),
    layoutSection(choices),
    (teams.committers || teams.maintainers) && section('Slugs of teams in this organization.', { teams }),
    mergeSection(choices),
    app && hasList && !preset && ROSTER,
  ];
  return sections.filter(Boolean).join('\n');
}
