import { ONLY_ROOT_OWNERS } from '../../../config/no-packages.ts';
import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import { defaultLayout } from '../../../map/layout.ts';
import {
  APP_ID_VARIABLE,
  APP_KEY_SECRET,
  LIVE_VARIABLE,
  PLACEHOLDER_ACTION,
  READ_TEAMS,
  TEND_PERMISSIONS,
  USE_THE_BUNDLE,
} from '../conventions.ts';
import { fileNames, lacksNixEntry, requiresNoCheck, someOf, strayConfigurations } from '../pitfalls.ts';
import { makesUpdates, proposesUpdates, tends, usesIn } from '../uses.ts';
import { lacksBundle } from '../workflow-files.ts';
import { installsNix, isLabeler, isPinger, isUpdater, missedAfterMerge } from '../workflow-roles.ts';
import { BACKPORT_BRANCHES, botAccount } from './configuration.ts';
import type { Coverage, Share } from './coverage.ts';
import { type DetectedLayout, layoutLine, type Offer } from './detect-layout.ts';
import { BACKPORTS } from './files.ts';
import type { Plan } from './plan.ts';
import { noteOnTeamwork } from './teamwork.ts';

type Text = string | false | undefined;

const KINDS: Record<DetectedLayout['kind'], string> = {
  nixpkgs: 'packages laid out as in nixpkgs',
  packages: 'packages',
  modules: 'modules',
  owners: 'folders from an owners file',
  format: 'packages',
  unknown: 'packages',
};

function present(texts: Text[]): string[] {
  return texts.filter((text) => typeof text === 'string');
}

function percent(share: number): string {
  return share > 0 && share < 0.01 ? 'under 1%' : `${Math.floor(share * 100)}%`;
}

function counted(groups: Share['leftOut']): string {
  return someOf(
    groups.map(({ folder, files }) => `${files} ${folder === '.' ? 'at the top' : `in ${folder}`}`),
    3,
  );
}

function describeCoverage({ files, naming }: Coverage): string[] {
  const { covered, total, leftOut } = files;
  const named = naming?.total ? `, and ${naming.covered} of the ${naming.total} that name maintainers` : '';
  const missed = naming?.leftOut.length ? `; of those that name maintainers, ${counted(naming.leftOut)}` : '';
  return present([
    `Covers: ${covered} of ${total} files (${percent(covered / total)})${named}`,
    leftOut.length > 0 && `Left out: ${counted(leftOut)}${missed}`,
  ]);
}

export function describeFindings({ detected: { kind }, packages, coverage, choices, isBranchGuessed }: Plan): string[] {
  const { layout, defaultBranch, ci } = choices;
  const own = layout.format ? `in the format ${layout.format}` : (layout.ownersFile ?? layout.maintainerList);
  const lists = present([own, layout.borrow && `the list of ${layout.borrow.repository}`]);
  const usual =
    { unknown: `as ${DEFAULT_CONFIG_PATH} says`, modules: 'as the modules name them' }[kind as string] ??
    defaultLayout.maintainerList;
  return [
    ...(packages === 0
      ? [
          `Found no packages${layout.format ? ` in the format ${layout.format}` : ': upkeep does not know how this repository is laid out'}`,
        ]
      : [
          `Found ${KINDS[kind]}: ${packages}${layout.packages ? `, in ${layout.packages.join(', ')}` : ''}${layout.exclude ? ', less the helper files in layout.exclude' : ''}`,
          ...describeCoverage(coverage),
          `Maintainers: ${lists.join(' and ') || usual}`,
        ]),
    `Default branch: ${defaultBranch}${isBranchGuessed ? ' (a guess)' : ''}`,
    `CI workflows: ${ci.join(', ') || 'none found'}`,
  ];
}

function onKeptFiles({ unapplied, outcome }: Plan): Text[] {
  const paths = [...new Set(unapplied.flatMap((each) => each.paths))];
  return [
    unapplied.length > 0 &&
      `Not applied to the files that exist: ${unapplied.map(({ option }) => option).join(', ')}. Delete ${paths.join(', ')} and run init again with all your options, or edit them.`,
    ...strayConfigurations(outcome.tree).map((path) => `${path} is not read; only ${DEFAULT_CONFIG_PATH} is.`),
    ...outcome.unreadable.map(({ cause }) => `A workflow was passed over: ${cause}`),
  ];
}

function describeOffer({ keys, share }: Offer): string {
  const line = layoutLine(keys);
  return keys.ownersFile
    ? `${keys.ownersFile} names folders that hold ${percent(share)} of the files. To let their owners merge there, set ${line}`
    : `Some Nix files name maintainers, but the best pattern for them takes in only ${percent(share)} of the Nix files. If those are your packages, set ${line}`;
}

function onUnknownLayout({ detected: { keys, folderless, offers = [] }, packages }: Plan): Text[] {
  if (packages > 0) return [];
  if (keys.format === 'prow') return [`${ONLY_ROOT_OWNERS.cause} ${ONLY_ROOT_OWNERS.fix}`];
  return [
    folderless
      ? `${folderless} names no folder, so its owners are asked to review but may merge nothing. To let them, set layout.packages and layout.ownersFile; docs/reference/layouts.md has examples.`
      : `No packages were recognised. Set layout.packages in ${DEFAULT_CONFIG_PATH}; docs/reference/layouts.md has examples for Nix, and docs/guides/manifests.md for other files.`,
    ...offers.map(describeOffer),
    "Backports are left out, as no maintainer could merge one. For them, set the layout, delete upkeep's workflows and run init again.",
  ];
}

function onLayout({ detected, coverage, namesNobody, outcome, choices }: Plan): Text[] {
  const { layout } = outcome.config;
  const isGuess = layout.packages.join() === (detected.keys.packages ?? defaultLayout.packages).join();
  // A lone file is most often a template.
  const outside = coverage.naming?.leftOut.filter(({ files }) => files > 1) ?? [];
  return [
    isGuess &&
      namesNobody &&
      'No package names a maintainer who could merge it, so only committers can until one does.',
    isGuess &&
      outside.length > 0 &&
      `More files name maintainers: ${counted(outside)}. Add them to layout.packages if those people should merge there.`,
    isGuess &&
      detected.hasLoginLikeNames &&
      !layout.manifest?.nameIsLogin &&
      'Some maintainers have a one-word name and no GitHub profile as their url. If those names are their logins, set layout.manifest: { nameIsLogin: true }.',
    detected.keys.manifest?.nameIsLogin &&
      layout.manifest?.nameIsLogin &&
      "A maintainer's name is taken for their login, because your CI runs ct lint, which checks that it is one.",
    layout.wrappers && 'Check that the functions in layout.wrappers add and drop no maintainer.',
    layout.format &&
      !layout.trustLogins &&
      'A maintainer named by login alone is pinged, and can merge only as a collaborator (triage is enough). docs/reference/formats.md says more.',
    layout.ownersFile &&
      `An owner in ${layout.ownersFile} can merge only as a collaborator (triage is enough), since that tells upkeep their account id.`,
    noteOnTeamwork(choices.teamwork),
  ];
}

function onBackports({ choices, foreignBackports, isBranchGuessed, outcome }: Plan): Text[] {
  const rest = 'to merge.trustedAuthors, and the release branches to merge.branches.';
  if (foreignBackports) {
    return [`${foreignBackports} already makes backports. To trust them, add its account and branch pattern ${rest}`];
  }
  if (!outcome.workflows.some(({ path }) => path === BACKPORTS)) return [];
  const { trustedAuthors, branches } = outcome.config.merge;
  const trusted = trustedAuthors.findLast(({ branch }) => branch === BACKPORT_BRANCHES);
  return [
    trusted
      ? `Backports are on: maintainers may merge into ${someOf(branches) || choices.defaultBranch}, and a pull request by ${trusted.login} from ${BACKPORT_BRANCHES} needs no committer's approval. --no-backports leaves this out.`
      : `To trust backports, add { login: "${botAccount(choices)}", branch: "${BACKPORT_BRANCHES}" } ${rest}`,
    isBranchGuessed && 'git does not name the default branch. Check it under merge.branches.',
  ];
}

function onToken({ choices, outcome: { workflows, ownerTeams } }: Plan): Text[] {
  const missed = missedAfterMerge(workflows, choices.defaultBranch);
  return [
    missed.length > 0 &&
      `A merge with the workflow's token starts no workflow, so these will miss upkeep's merges: ${fileNames(missed)}. To fix that, run init with --app <slug>.`,
    ownerTeams &&
      usesIn(workflows).some((use) => tends(use) && use.isOwnToken) &&
      `${ownerTeams.file} names teams (${someOf(ownerTeams.teams, 3)}), whose members upkeep can read only with --app <slug>.`,
  ];
}

function onOtherAutomation({ detected: { kind }, outcome: { workflows, config, tree } }: Plan): Text[] {
  const updates = usesIn(workflows).some(proposesUpdates);
  const updaters = updates || kind === 'packages' || kind === 'nixpkgs' ? workflows.filter(isUpdater) : [];
  const pingers = config.reviews.enabled ? workflows.filter(isPinger) : [];
  const labelers = config.labeler.length > 0 ? workflows.filter(isLabeler) : [];
  return [
    updaters.length > 0 &&
      `Updates already come from ${fileNames(updaters)}. For maintainers to merge them, add the bot to merge.trustedAuthors${updates ? "; --no-updates leaves upkeep's own out" : ''}.`,
    updates &&
      lacksNixEntry(tree, config) &&
      'There is no default.nix, and upkeep does not evaluate flakes, so updates that need Nix cannot run. Add one that gives the packages, or set sources.nix.entry.',
    pingers.length > 0 &&
      `Reviews are already requested by ${fileNames(pingers)}. Remove that once upkeep is live, or set reviews.enabled: false.`,
    labelers.length > 0 &&
      `A labeler runs in ${fileNames(labelers)}, and upkeep applies .github/labeler.yml too. Remove that step once upkeep is live, or set labeler: [].`,
  ];
}

/** What init was unsure of, or left undone. */
export function notesOn(plan: Plan): string[] {
  return present(
    [onKeptFiles, onUnknownLayout, onLayout, onBackports, onToken, onOtherAutomation].flatMap((topic) => topic(plan)),
  );
}

export function nextSteps({ choices, outcome: { workflows, config } }: Plan): string[] {
  const { app, roster, ci } = choices;
  const uses = usesIn(workflows);
  const updating = uses.find(makesUpdates);
  const permissions = Object.entries({ ...TEND_PERMISSIONS, ...READ_TEAMS, ...roster });
  const hasOwnToken = uses.some(({ isOwnToken }) => isOwnToken);
  const { borrow } = config.layout;
  return present([
    uses.some(({ step }) => step.uses === PLACEHOLDER_ACTION) &&
      `Replace ${PLACEHOLDER_ACTION} in the workflows, and OWNER/upkeep in the configuration's first line, with where you host upkeep. It has no public home yet; --action owner/name fills this in.`,
    uses.some(({ step }) => lacksBundle(step)) && `Every job would first build upkeep. ${USE_THE_BUNDLE}`,
    `Check who maintains what: upkeep map${borrow ? ` --borrowed <a checkout of ${borrow.repository}>` : ''}`,
    `Watch one of them merge, on a simulated GitHub: upkeep simulate${borrow ? ' --borrowed <the same>' : ''}`,
    requiresNoCheck(config) &&
      `Name the checks that a merge must wait for in merge.checks.required or the branch rules. Otherwise one green check can allow a merge before the rest of CI has started. CI on pull_request_target must be named.${ci.length > 0 ? '' : ' CI outside Actions counts too; with none at all, set merge.checks.allowNone.'}`,
    app &&
      `Install the App ${app} with ${permissions.map(([scope, [level]]) => `${scope}: ${level}`).join(', ')}. Put its client id in the variable ${APP_ID_VARIABLE} and its private key in the secret ${APP_KEY_SECRET}.`,
    hasOwnToken &&
      (updating !== undefined || workflows.some(({ path }) => path === BACKPORTS)) &&
      'Under Settings > Actions > General, allow GitHub Actions to create pull requests.',
    updating &&
      (updating.job.steps.some(installsNix)
        ? `${fileNames([updating.workflow])} installs Nix, for dependency hashes, update scripts and builds. Add your binary cache there, if you have one.`
        : `Install Nix in ${fileNames([updating.workflow])}, for dependency hashes, update scripts and builds.`),
    'Commit the files to the default branch, and run upkeep doctor.',
    `upkeep starts in dry run. When its job summaries look right, set the repository variable ${LIVE_VARIABLE} to true.`,
  ]);
}
