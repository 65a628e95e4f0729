// The Action's entry. A ref that carries no bundle builds it first, from the lockfile.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// An allowlist, so that no token or input reaches the build.
const BUILD_VARIABLES =
  /^(path|pathext|home|userprofile|(local)?appdata|systemroot|comspec|te?mp(dir)?|(https?|no)_proxy|node_extra_ca_certs|npm_config_(registry|cache|cafile))$/i;

const bundle = new URL('dist/action.js', import.meta.url);
if (!existsSync(bundle)) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => BUILD_VARIABLES.test(name)));
  const options = { cwd: fileURLToPath(new URL('.', import.meta.url)), env, stdio: 'inherit' };
  execSync('npm ci --omit=dev --ignore-scripts --no-audit --no-fund', options);
  execSync('node scripts/build.js --action', options);
}
await import(bundle.href);
