import type { Job } from '../job.ts';
import type { MadeUpdate } from '../types.ts';
import { PackageNix } from './package-nix.ts';
import type { Workspace } from './workspaces.ts';

export type Evidence = Pick<MadeUpdate, 'verified' | 'notVerified' | 'claimed'>;

const TESTS = `let
  collect = value:
    if value.type or null == "derivation" then [ value ]
    else if builtins.isList value then builtins.concatMap collect value
    else if builtins.isAttrs value then collect (builtins.attrValues value)
    else [ ];
in collect (pkg.passthru.tests or pkg.tests or { })`;

export const NO_TESTS_RUN = 'its tests were not run';
export const NOT_BUILT: Evidence = { verified: [], notVerified: ['the package was not built', NO_TESTS_RUN] };

/** Builds as much as `updates.verify` asks for. Throws `Stop` if that fails. */
export async function verifyBuild(job: Job, workspace: Workspace): Promise<Evidence> {
  const { verify } = job.tree.config.updates;
  if (verify === 'none') return NOT_BUILT;
  const nix = new PackageNix(job, workspace);
  await nix.build('pkg', 'it does not build');
  const verified = ['the package builds'];
  if (verify === 'build') return { verified, notVerified: [NO_TESTS_RUN] };
  const count = await nix.evaluate(`builtins.length (${TESTS})`, 'its passthru.tests do not evaluate');
  if (count === 0) return { verified, notVerified: ['it has no passthru.tests'] };
  await nix.build(TESTS, 'its passthru.tests fail');
  return { verified: [...verified, `its passthru.tests pass (${count})`], notVerified: [] };
}
