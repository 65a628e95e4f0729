// Adds the Action, built from HEAD, to the branch `bundle` of the remote origin.
import { git, treeWithBundle } from './commit-bundle.js';

const BRANCH = 'refs/heads/bundle';
// Only what runs: every job downloads this, and a workflow's token may not push workflow files.
const PATHS = ['LICENSE', 'action.yml', 'package.json', 'scripts/launch-action.js', 'upkeep.schema.json'];

function publishedCommit() {
  if (!git(['ls-remote', 'origin', BRANCH])) return undefined;
  git(['fetch', '--quiet', 'origin', BRANCH]);
  return git(['rev-parse', 'FETCH_HEAD']);
}

function publish() {
  const tree = treeWithBundle(PATHS);
  const before = publishedCommit();
  if (before && git(['rev-parse', `${before}^{tree}`]) === tree) return 'The branch bundle is up to date.';
  // Earlier commits stay reachable, for the workflows that are pinned to one.
  const parents = before ? ['-p', before] : [];
  const commit = git(['commit-tree', tree, ...parents, '-m', `Bundle ${git(['rev-parse', 'HEAD'])}`]);
  git(['push', '--quiet', 'origin', `${commit}:${BRANCH}`]);
  return `The branch bundle is at ${commit}.`;
}

try {
  console.log(publish());
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
