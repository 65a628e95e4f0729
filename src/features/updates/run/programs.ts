import type { Job } from '../job.ts';
import type { ChangedFile } from '../types.ts';
import { runGenerators } from './generators.ts';
import { PackageNix } from './package-nix.ts';
import { type Claim, runScript } from './script.ts';
import { type Evidence, verifyBuild } from './verify.ts';
import type { Workspace } from './workspaces.ts';

/** All that an update by script or generator needs programs for. Each step throws `Stop`. */
export interface Programs {
  runScript(): Promise<{ claims: Claim[]; log: string }>;
  runGenerators(version: string | undefined): Promise<string[]>;
  changes(): Promise<ChangedFile[]>;
  /** From Nix, if there is one. */
  askVersion(): Promise<string | undefined>;
  verify(): Promise<Evidence>;
}

const ASK_VERSION = 'pkg.version or (builtins.parseDrvName pkg.name).version';

export function programsIn(job: Job, workspace: Workspace): Programs {
  return {
    runScript: () => runScript(job, workspace),
    runGenerators: (version) => runGenerators(job, workspace, version),
    changes: () => workspace.changes(),
    async askVersion(): Promise<string | undefined> {
      if (!(await job.hasNix())) return undefined;
      return String(await new PackageNix(job, workspace).evaluate(ASK_VERSION, 'it does not evaluate'));
    },
    verify: () => verifyBuild(job, workspace),
  };
}
