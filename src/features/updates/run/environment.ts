import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Job } from '../job.ts';
import type { Workspace } from './workspaces.ts';

// A list of what may pass cannot miss a new kind of secret.
const PASSED =
  /^(PATH|USER|LOGNAME|LANG|LC_\w+|TZ|TMPDIR|SSL_CERT_(FILE|DIR)|NODE_EXTRA_CA_CERTS|(https?|no)_proxy|NIX_(PATH|REMOTE|BUILD_SHELL|SSL_CERT_FILE|(STORE|STATE|LOG|CONF)_DIR))$/i;

function holdsToken({ tokens }: Job, text: string | undefined): boolean {
  return tokens.some((token) => text?.includes(token));
}

/** For Nix and for programs alike: what is allowed, and the user's Nix settings without their credentials. */
function nixSettings(job: Job): NodeJS.ProcessEnv {
  const { env, allowed } = job;
  const settings = (env.NIX_CONFIG ?? '')
    .split('\n')
    .filter((line) => !/access-tokens|netrc-file|impure-env/.test(line) && !holdsToken(job, line));
  const allowances = Object.entries(allowed).filter(([, isAllowed]) => isAllowed);
  return {
    NIX_CONFIG: [...settings, 'access-tokens ='].join('\n'),
    ...Object.fromEntries(allowances.map(([name]) => [`NIXPKGS_ALLOW_${name}`, '1'])),
  };
}

/** To lay over what `runNix` passes on. A proxy's address or `NIX_PATH` may hold the token, and reaches fetchers. */
export function buildEnvironment(job: Job): NodeJS.ProcessEnv {
  const tainted = Object.keys(process.env).filter((name) => holdsToken(job, process.env[name]));
  return { ...Object.fromEntries(tainted.map((name) => [name, undefined])), ...nixSettings(job) };
}

/** The whole environment of a script or generator. Its home is empty, as a real one holds stored credentials. */
export function programEnvironment(job: Job, { root, home }: Workspace): NodeJS.ProcessEnv {
  const named = job.tree.config.updates.environment;
  const passed = Object.entries(job.env).filter(
    ([name, value]) => (PASSED.test(name) || named.includes(name)) && !holdsToken(job, value),
  );
  return {
    ...Object.fromEntries(passed),
    ...nixSettings(job),
    // A script that starts with `#!nix-shell` wants the nixpkgs that it belongs to.
    ...(existsSync(join(root, 'pkgs/top-level/impure.nix')) && { NIX_PATH: `nixpkgs=${root}` }),
    HOME: home,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_TERMINAL_PROMPT: '0',
  };
}
