// Tags the version in package.json: a commit on top of HEAD that adds the Action's bundle. No branch moves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { git, ROOT, treeWithBundle } from './commit-bundle.js';

function release() {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const major = /^(\d+)\.\d+\.\d+$/.exec(version)?.[1];
  if (major === undefined) throw new Error(`package.json: the version must look like 1.2.3, not "${version}".`);
  if (git(['tag', '--list', `v${version}`])) throw new Error(`v${version} exists. Raise the version in package.json.`);
  const commit = git(['commit-tree', treeWithBundle(['.']), '-p', 'HEAD', '-m', `Release ${version}`]);
  git(['tag', `v${version}`, commit]);
  git(['tag', '--force', `v${major}`, commit]);
  console.log(`Tagged v${version} and v${major}. Publish them with:\n  git push origin v${version} +v${major}`);
}

try {
  release();
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
