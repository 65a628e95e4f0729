import type { GitHubClient } from '../../../github/client/client.ts';
import { readActionRef } from '../../../github/pulls/action-ref.ts';
import { BUNDLE_REF, USE_THE_BUNDLE } from '../conventions.ts';
import type { Use } from '../uses.ts';
import { lacksBundle } from '../workflow-files.ts';
import { about, type Finding } from './finding.ts';

const { ok, fault, warning, unchecked } = about('workflows');

export function slowRef(action: string): Finding {
  return warning(`Every job on ${action} first builds upkeep.`, USE_THE_BUNDLE);
}

async function checkRef(client: GitHubClient, action: string): Promise<Finding[]> {
  const [, repository, ref] = /^(?!OWNER\/)([\w.-]+\/[\w.-]+)@(.+)$/.exec(action) ?? [];
  if (!repository || !ref) return [];
  const publish = `In ${repository}, enable Actions and run the workflow Bundle.`;
  switch (await readActionRef(client, repository, ref)) {
    case 'bundle':
      return [ok(`${action} carries the bundle.`)];
    case 'source':
      return [slowRef(action)];
    case 'nothing':
      return [fault(`There is no Action at ${action}.`, ref === BUNDLE_REF ? publish : USE_THE_BUNDLE)];
    default:
      return [
        unchecked(
          `Whether ${action} carries the bundle: this token does not see ${repository}.`,
          'Check its name, and that it is public or shared with this repository.',
        ),
      ];
  }
}

/** Leaves out the refs that the checkout alone tells against. */
export async function checkBundles(client: GitHubClient, uses: readonly Use[]): Promise<Finding[]> {
  const actions = new Set(uses.filter(({ step }) => !lacksBundle(step)).map(({ step }) => step.uses));
  return (await Promise.all([...actions].map((action) => checkRef(client, action)))).flat();
}
