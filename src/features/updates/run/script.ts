import { join, relative, resolve } from 'node:path';
import * as z from 'zod';
import type { Job } from '../job.ts';
import { fail } from '../stop.ts';
import { PackageNix } from './package-nix.ts';
import { runProgram, updateVariables } from './program.ts';
import type { Workspace } from './workspaces.ts';

const claim = z.object({
  attrPath: z.string().optional(),
  oldVersion: z.string().optional(),
  newVersion: z.string().optional(),
  files: z.array(z.string()).optional(),
  commitBody: z.string().optional(),
  commitMessage: z.string().optional(),
});
const claims = z.union([
  z.array(claim).max(1),
  z.array(claim.required({ attrPath: true, oldVersion: true, newVersion: true, files: true })),
]);

/** What a script with the `commit` feature says of one commit. Its files are relative to the root. */
export type Claim = z.output<typeof claim>;

const resolved = z.object({
  command: z.array(z.string()),
  attrPath: z.string().nullable(),
  features: z.array(z.string()),
  derivations: z.array(z.string()),
  variables: z.record(z.string(), z.string()),
});
type Script = z.output<typeof resolved>;

const ASK_NIX = `let
  script = pkg.updateScript;
  given = script.command or script;
  command = map toString (if builtins.isList given then given else [ given ]);
  parsed = builtins.parseDrvName pkg.name;
in {
  inherit command;
  attrPath = script.attrPath or null;
  features = script.supportedFeatures or [ ];
  derivations = builtins.attrNames (builtins.getContext (toString command));
  variables = {
    UPDATE_NIX_NAME = pkg.name;
    UPDATE_NIX_PNAME = pkg.pname or parsed.name;
    UPDATE_NIX_OLD_VERSION = pkg.version or parsed.version;
  };
}`;

async function resolveScript(job: Job, workspace: Workspace): Promise<Script> {
  const { command, attrPath = null, features = [] } = job.recipe.script ?? {};
  if (command) {
    const words = command.map((word) => (typeof word === 'string' ? word : join(workspace.root, word.path)));
    return { command: words, attrPath, features, derivations: [], variables: {} };
  }
  const nix = new PackageNix(job, workspace);
  const script = resolved.safeParse(await nix.evaluate(ASK_NIX, 'its update script does not evaluate')).data;
  if (!script) fail('passthru.updateScript is not a program, a list or a set with a command');
  if (script.derivations.length > 0)
    nix.expect(await nix.run('nix-store', ['--realise', ...script.derivations]), 'its update script does not build');
  return script;
}

function readClaims(stdout: Buffer, log: string, root: string): Claim[] {
  try {
    return claims.parse(JSON.parse(stdout.toString())).map((one) => ({
      ...one,
      files: one.files?.map((file) => relative(root, resolve(root, file))),
    }));
  } catch {
    return fail('its update script has the commit feature, but did not print a JSON list of changes', log);
  }
}

/** Runs `passthru.updateScript` from the root. One without the `commit` feature is taken to claim one commit. */
export async function runScript(job: Job, workspace: Workspace): Promise<{ claims: Claim[]; log: string }> {
  const script = await resolveScript(job, workspace);
  if (script.command.length === 0) fail('passthru.updateScript is an empty list');
  const { stdout, log } = await runProgram(job, workspace, {
    role: 'its update script',
    command: script.command,
    cwd: workspace.root,
    variables: {
      ...updateVariables(job),
      ...script.variables,
      UPDATE_NIX_ATTR_PATH: script.attrPath ?? job.package.name,
    },
  });
  return { claims: script.features.includes('commit') ? readClaims(stdout, log, workspace.root) : [{}], log };
}
