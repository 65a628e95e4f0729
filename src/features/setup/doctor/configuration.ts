import { ConfigError } from '../../../config/config-error.ts';
import { loadConfig } from '../../../config/load.ts';
import { whyNoPackages } from '../../../config/no-packages.ts';
import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import type { Config } from '../../../config/schema.ts';
import { isDoubtful } from '../../../map/accounts.ts';
import { isNix } from '../../../map/layout.ts';
import { Ownership } from '../../../map/ownership.ts';
import { readOwners, skippedIn } from '../../../map/readers/codeowners/owners-file.ts';
import { type Tree, UnreadableFile } from '../../../map/tree.ts';
import type { Layout, PackageFacts } from '../../../map/types.ts';
import { parseLabelerFile } from '../../triage/index.ts';
import { USUAL_LENDER, WORKFLOW_FOLDER } from '../conventions.ts';
import { detectLayout, layoutLine } from '../init/detect-layout.ts';
import { filesIn } from '../init/survey.ts';
import { hasUsableMaintainer, mayNameBorrowed, seemsToNameSomeone } from '../maintained.ts';
import { hasFile, strayConfigurations } from '../pitfalls.ts';
import { about, type Finding, found } from './finding.ts';

const { ok, fault, warning, unchecked } = about('configuration');

/** One fault for each line of a file's refusal. */
async function faultsOf(read: () => Promise<unknown>): Promise<Finding[]> {
  try {
    await read();
    return [];
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof UnreadableFile)) throw error;
    return error.message.split('\n').map((line) => fault(line, 'Correct the file; upkeep cannot use it as it is.'));
  }
}

async function faultOfPatterns(tree: Tree, layout: Layout): Promise<Finding> {
  const mismatch = await whyNoPackages(tree, layout);
  if (mismatch) return fault(`No package matches: ${mismatch.cause}`, mismatch.fix);
  const {
    kind,
    keys,
    offers = [],
  } = await detectLayout(tree, filesIn(tree), layout.borrow?.repository ?? USUAL_LENDER);
  const [guess] = kind === 'unknown' ? offers.map((offer) => offer.keys) : [keys];
  const differs = guess && Object.keys(guess).length > 0 && guess.packages?.join() !== layout.packages.join();
  return fault(
    `No package matches ${layout.packages.join(', ')}.`,
    differs
      ? `Going by the files, this may fit: ${layoutLine(guess)}`
      : 'Set layout.packages to the folders of your packages, such as [pkgs/*]; docs/reference/layouts.md has examples.',
  );
}

/** For packages of which none is seen to have a maintainer. */
function whyNobody(tree: Tree, layout: Layout, packages: PackageFacts[], borrowed: Tree | undefined): Finding {
  if (!borrowed && packages.some((facts) => mayNameBorrowed(facts, layout, tree))) {
    return unchecked(
      `Whether any package has a maintainer depends on the list of ${layout.borrow?.repository}.`,
      'Name a checkout of it with --borrowed DIR.',
    );
  }
  const doubt = packages.find(
    (facts) => isDoubtful(facts) && (!isNix(layout) || facts.logins || seemsToNameSomeone(facts, layout, tree)),
  );
  return fault(
    `No package has a maintainer who can be pinged or may merge.${doubt ? ` In ${doubt.name}, ${doubt.reason}.` : ''}`,
    doubt
      ? 'Run upkeep map --unresolved, which gives the cause for each; docs/reference/layouts.md says how maintainers are written.'
      : 'Name maintainers in the packages, or say under layout where they are written; docs/reference/layouts.md has examples.',
  );
}

async function checkLayout(tree: Tree, { layout }: Config, borrowed: Tree | undefined): Promise<Finding[]> {
  const { maintainerList, ownersFile, borrow } = layout;
  const malformed = new Set<string>();
  const ownership = new Ownership(tree, layout, { borrowed, warn: (cause) => malformed.add(cause) });
  const packages = await ownership.everyPackage();
  const size = packages.length;
  const maintained = packages.filter((facts) => hasUsableMaintainer(facts, layout)).length;
  const needsList = isNix(layout) && !borrow;
  const source = ownersFile ?? (needsList ? maintainerList : undefined);
  const isMissing = source !== undefined && tree.read(source) === undefined;
  const isOwnList = needsList && !isMissing;
  const skipped = ownersFile && !isMissing ? skippedIn(await readOwners(tree, [ownersFile])) : [];
  const faults = found([
    ...skipped.map((line) => fault(line, 'Correct the line; until then only a committer can merge what it names.')),
    ...[...malformed].map((cause) =>
      fault(cause, 'Correct the file; until then only a committer can merge what it covers.'),
    ),
    size === 0 && (await faultOfPatterns(tree, layout)),
    isMissing &&
      (ownersFile !== undefined || maintained === 0) &&
      fault(
        `${source} does not exist, so nobody maintains anything.`,
        'Set layout.maintainerList, layout.borrow or layout.ownersFile.',
      ),
    isOwnList &&
      (await ownership.roster()).maintainers.size === 0 &&
      fault(`No maintainer can be read from ${source}.`, 'Run upkeep check, which names what is wrong with the list.'),
  ]);
  const isUnexplained = faults.length === 0 && maintained === 0;
  return found(
    [...faults, isUnexplained && whyNobody(tree, layout, packages, borrowed)],
    ok(`The layout finds ${size} ${size === 1 ? 'package' : 'packages'}.`),
  );
}

/** Keys that are valid alone, and do not work without another. */
function checkCombinations(tree: Tree, { merge, comparison, roster, teams }: Config): Finding[] {
  return found([
    merge.maxRebuilds !== null &&
      comparison.workflow === null &&
      fault('merge.maxRebuilds is set, but nothing counts rebuilds.', 'Set comparison.workflow, or remove the key.'),
    comparison.workflow !== null &&
      !tree.list(WORKFLOW_FOLDER)?.has(comparison.workflow) &&
      fault(
        `comparison.workflow names ${comparison.workflow}, which does not exist.`,
        'Name a file in .github/workflows, or null.',
      ),
    roster.invitations.enabled &&
      teams.maintainers === null &&
      fault('roster.invitations has no team to invite to.', 'Set teams.maintainers.'),
  ]);
}

function checkName(tree: Tree, path: string): Finding[] {
  if (path !== DEFAULT_CONFIG_PATH) return [];
  return strayConfigurations(tree).map((stray) =>
    hasFile(tree, path)
      ? warning(`${stray} is not read; only ${path} is.`, 'Move its keys there, and delete it.')
      : fault(`${stray} is not read.`, `Rename it to ${path}. If your workflows name it as config, pass --config.`),
  );
}

export async function checkConfiguration(
  tree: Tree,
  path: string,
  borrowedFor: (layout: Layout) => Tree | undefined,
): Promise<{ config: Config | undefined; findings: Finding[] }> {
  const invalid = await faultsOf(() => loadConfig(tree, path));
  if (invalid.length > 0) return { config: undefined, findings: invalid };
  const config = await loadConfig(tree, path);
  const findings = [
    ok(tree.read(path) === undefined ? `There is no ${path}, so the defaults apply.` : `${path} is valid.`),
    ...checkName(tree, path),
  ];
  const readings = [
    async () => findings.push(...(await checkLayout(tree, config, borrowedFor(config.layout)))),
    () => readOwners(tree, config.owners),
    ...config.labeler.map((file) => async () => parseLabelerFile(tree.read(file.path) ?? '', file.path)),
  ];
  for (const read of readings) findings.push(...(await faultsOf(read)));
  return { config, findings: [...findings, ...checkCombinations(tree, config)] };
}
