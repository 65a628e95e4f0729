// The runner starts here. Only Node's own modules may be imported: nothing is installed yet.
import { existsSync } from 'node:fs';

const ROOT = new URL('..', import.meta.url);
const BUNDLE = new URL('dist/action.js', ROOT);

// Names are allowed rather than denied, since a workflow may put a secret in any variable.
const SYSTEM = /^(path|home|tmpdir|temp|tmp|systemroot|comspec|pathext|userprofile|appdata|localappdata)$/i;
const NETWORK = /^(https?_proxy|no_proxy|node_extra_ca_certs|ssl_cert_file|npm_config_(registry|cafile|cache))$/i;

async function buildBundle() {
  const { execFileSync } = await import('node:child_process');
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => SYSTEM.test(name) || NETWORK.test(name)),
  );
  console.log('::notice::This ref carries no bundle, so upkeep builds one in every job. Use the ref "bundle" instead.');
  // npm writes this file last. Installing again would strip a developer's checkout of its tools.
  if (!existsSync(new URL('node_modules/.package-lock.json', ROOT))) {
    (await import('./install-for-action.js')).installForAction(env);
  }
  execFileSync(process.execPath, ['scripts/build.js', '--action'], { cwd: ROOT, env, stdio: 'inherit' });
}

try {
  if (!existsSync(BUNDLE)) await buildBundle();
} catch (error) {
  const [cause] = error.message.split('\n');
  console.log(`::error::Could not build upkeep; the log above says why. ${cause}`);
  process.exit(1);
}
await import(BUNDLE.href);
