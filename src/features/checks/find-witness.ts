import type { OwnerRule } from '../../map/readers/codeowners/owners-file.ts';
import { ask, type Tree } from '../../map/tree.ts';
import { matchesPath } from './rules/owners.ts';

const FOLDERS_AT_ONCE = 100;

/** Whether a match could lie below this folder, going by the segments before the first `**`. */
function mayLeadToMatch(rule: OwnerRule, folder: string): boolean {
  const segments = folder.split('/');
  const deep = rule.pattern.indexOf('**');
  if (deep < 0 && segments.length >= rule.pattern.length) return false;
  const length = deep < 0 ? segments.length : Math.min(deep, segments.length);
  return (
    length === 0 ||
    matchesPath({ ...rule, pattern: rule.pattern.slice(0, length) }, segments.slice(0, length).join('/'))
  );
}

/**
 * A file that the rule matches, or null if there is none. Only folders that could hold one are listed, as GitHub will
 * not list a large tree whole. Undefined once `allowance.folders` have been listed.
 */
export async function findWitness(
  tree: Tree,
  rule: OwnerRule,
  allowance: { folders: number },
): Promise<string | null | undefined> {
  const waiting = [''];
  while (waiting.length > 0) {
    // Inside a matching folder, any file will do.
    const isInside = waiting[0] !== '' && matchesPath(rule, `${waiting[0]}/\0`);
    const folders = waiting.splice(0, isInside ? 1 : FOLDERS_AT_ONCE);
    allowance.folders -= folders.length - 1;
    if (folders.length > 1 && allowance.folders < 0) return undefined;
    const listings = await Promise.all(folders.map((folder) => ask(tree, () => tree.list(folder))));
    for (const [index, folder] of folders.entries()) {
      for (const [name, kind] of listings[index] ?? []) {
        const path = folder === '' ? name : `${folder}/${name}`;
        if (kind !== 'directory' && matchesPath(rule, path)) return path;
        if (kind !== 'directory' || name === '.git' || !mayLeadToMatch(rule, path)) continue;
        if (matchesPath(rule, `${path}/\0`)) waiting.unshift(path);
        else waiting.push(path);
      }
    }
  }
  return null;
}
