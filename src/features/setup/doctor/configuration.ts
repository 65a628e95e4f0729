import { ConfigError } from '../../../config/config-error.ts';
import { loadConfig } from '../../../config/load.ts';
import { DEFAULT_CONFIG_PATH } from '../../../config/paths.ts';
import type { Config } from '../../../config/schema.ts';
import { isNix } from '../../../map/layout.ts';
import { Ownership } from '../../../map/ownership.ts';
import { readOwners, skippedIn } from '../../../map/readers/codeowners/owners-file.ts';
import { type Tree, UnreadableFile } from '../../../map/tree.ts';
import { parseLabelerFile } from '../../triage/index.ts';
import { WORKFLOW_FOLDER } from '../conventions.ts';
import { hasFile, strayConfigurations } from '../pitfalls.ts';
import { about, type Finding, found } from './finding.ts';

const { ok, fault, warning } = about('configuration');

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

async function checkLayout(tree: Tree, { layout }: Config): Promise<Finding[]> {
  const { packages, maintainerList, ownersFile, borrow } = layout;
  const malformed = new Set<string>();
  const ownership = new Ownership(tree, layout, { warn: (cause) => malformed.add(cause) });
  const { size } = await ownership.packages(await ownership.names());
  const needsList = isNix(layout) && !borrow;
  const source = ownersFile ?? (needsList ? maintainerList : undefined);
  const isMissing = source !== undefined && tree.read(source) === undefined;
  const isOwnList = needsList && !isMissing;
  const skipped = ownersFile && !isMissing ? skippedIn(await readOwners(tree, [ownersFile])) : [];
  return found(
    [
      ...skipped.map((line) => fault(line, 'Correct the line; until then only a committer can merge what it names.')),
      ...[...malformed].map((cause) =>
        fault(cause, 'Correct the file; until then only a committer can merge what it covers.'),
      ),
      size === 0 &&
        fault(
          `No package matches ${packages.join(', ')}.`,
          'Set layout.packages; upkeep init --dry-run suggests a value.',
        ),
      isMissing &&
        fault(
          `${source} does not exist, so nobody maintains anything.`,
          'Set layout.maintainerList, layout.borrow or layout.ownersFile.',
        ),
      isOwnList &&
        (await ownership.roster()).maintainers.size === 0 &&
        fault(
          `No maintainer can be read from ${source}.`,
          'Run upkeep check, which names what is wrong with the list.',
        ),
    ],
    ok(`The layout finds ${size} ${size === 1 ? 'package' : 'packages'}.`),
  );
}

/** Keys that are valid alone, and do not work without another. */
function checkCombinations(tree: Tree, { merge, comparison, roster, teams }: Config): Finding[] {
  return found([
    merge.maxRebuilds !== null &&
      comparison.workflow === null &&
      fault('merge.maxRebuilds has no rebuild count to go by.', 'Set comparison.workflow, or remove the key.'),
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
): Promise<{ config: Config | undefined; findings: Finding[] }> {
  const invalid = await faultsOf(() => loadConfig(tree, path));
  if (invalid.length > 0) return { config: undefined, findings: invalid };
  const config = await loadConfig(tree, path);
  const findings = [
    ok(tree.read(path) === undefined ? `There is no ${path}, so the defaults apply.` : `${path} is valid.`),
    ...checkName(tree, path),
  ];
  const readings = [
    async () => findings.push(...(await checkLayout(tree, config))),
    () => readOwners(tree, config.owners),
    ...config.labeler.map((file) => async () => parseLabelerFile(tree.read(file.path) ?? '', file.path)),
  ];
  for (const read of readings) findings.push(...(await faultsOf(read)));
  return { config, findings: [...findings, ...checkCombinations(tree, config)] };
}
