import { DEFAULT_CONFIG_PATH } from '../../config/load.ts';
import {
  APP_ID_VARIABLE,
  APP_KEY_SECRET,
  LIVE_VARIABLE,
  PLACEHOLDER_ACTION,
  ROSTER_PERMISSIONS,
  TEND_PERMISSIONS,
} from '../conventions.ts';
import { BACKPORT_BRANCHES, botAccount } from './configuration.ts';
import type { Plan } from './plan.ts';

const KINDS: Record<Plan['kind'], string> = {
  nixpkgs: 'packages laid out as in nixpkgs',
  packages: 'packages',
  modules: 'modules',
  owners: 'folders from an owners file',
  unknown: 'packages',
};

function present(texts: (string | false | undefined)[]): string[] {
  return texts.filter((text) => typeof text === 'string');
}

export function describeFindings({ kind, packages, choices, isBranchGuessed }: Plan): string[] {
  const { layout, defaultBranch, ci } = choices;
  const own = layout.ownersFile ?? layout.maintainerList;
  const lists = present([own, layout.borrow && `the list of ${layout.borrow.repository}`]);
  return [
    `Found ${KINDS[kind]}: ${packages}${layout.packages ? `, in ${layout.packages.join(', ')}` : ''}`,
    `Maintainers: ${lists.join(' and ') || (kind === 'unknown' ? 'none found' : 'maintainers/maintainer-list.nix')}`,
    `Default branch: ${defaultBranch}${isBranchGuessed ? ' (a guess)' : ''}`,
    `CI workflows: ${ci.join(', ') || 'none found'}`,
  ];
}

/** What init was unsure of, or left undone. */
export function notesOn({ kind, choices, files, isBranchGuessed, foreignBackports, unreadable }: Plan): string[] {
  const { layout, releases, ci } = choices;
  const keptConfiguration = files.some(({ existing }) => existing === DEFAULT_CONFIG_PATH);
  const addsBackports = files.some(({ path, existing }) => path.endsWith('backports.yml') && !existing);
  return present([
    kind === 'unknown' &&
      `No packages or owners file were recognised. Set layout.packages in ${DEFAULT_CONFIG_PATH}; docs/layouts.md has examples.`,
    layout.wrappers && 'Check that the functions in layout.wrappers add and drop no maintainer.',
    isBranchGuessed && releases.length > 0 && 'git does not name the default branch. Check it under merge.branches.',
    ci.length === 0 &&
      'No workflow checks pull requests. A merge waits for a successful check, so without any CI set merge.checks.allowNone.',
    foreignBackports &&
      `${foreignBackports} already makes backports. To trust them, add its account and branch pattern to merge.trustedAuthors, and the release branches to merge.branches.`,
    keptConfiguration &&
      addsBackports &&
      `To trust backports, add { login: "${botAccount(choices)}", branch: "${BACKPORT_BRANCHES}" } to merge.trustedAuthors, and the release branches to merge.branches.`,
    ...unreadable.map(({ cause }) => `A workflow was passed over: ${cause}`),
  ]);
}

export function nextSteps({ choices }: Plan): string[] {
  const { action, app, scheduleOnly, shards, releases, layout } = choices;
  const permissions = Object.entries({ ...TEND_PERMISSIONS, ...ROSTER_PERMISSIONS });
  return present([
    action === PLACEHOLDER_ACTION &&
      `Replace ${PLACEHOLDER_ACTION} in the workflows, and OWNER/upkeep in the configuration's first line, with where you host upkeep. It has no public home yet; --action owner/name@ref fills this in.`,
    `Check who maintains what: upkeep map${layout.borrow ? ' --borrowed <a checkout of the borrowed list>' : ''}`,
    app &&
      `Install the App ${app} with ${permissions.map(([scope, [level]]) => `${scope}: ${level}`).join(', ')}. Put its client id in the variable ${APP_ID_VARIABLE} and its private key in the secret ${APP_KEY_SECRET}.`,
    !app &&
      (shards > 0 || releases.length > 0) &&
      'Under Settings > Actions > General, allow GitHub Actions to create pull requests.',
    !scheduleOnly &&
      'If an Actions policy blocks pull_request_target here, allow it, or delete these workflows and run upkeep init --schedule-only.',
    'Commit the files to the default branch, and run upkeep doctor.',
    `upkeep starts in dry run. When its job summaries look right, set the repository variable ${LIVE_VARIABLE} to true.`,
  ]);
}
