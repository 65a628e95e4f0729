import type { Tree } from '../map/tree.ts';
import type { Config } from './schema.ts';

// An accent is one character or two, by the system that wrote it, and the two forms name different files.

/** The path or pattern as the tree spells it. Only a name with an accent costs a listing. */
function spell(tree: Tree, path: string): string {
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    const entries = segment === segment.normalize('NFD') ? undefined : tree.list(segments.join('/'));
    const others = entries && !entries.has(segment) ? [...entries.keys()] : [];
    segments.push(others.find((name) => name.normalize() === segment) ?? segment);
  }
  return segments.join('/');
}

/** Makes the paths that a configuration names fit the tree. The schema has composed their accents. */
export function spellAsIn(tree: Tree, config: Config): Config {
  const { layout, owners, labeler, checks } = config;
  function all(paths: readonly string[]): string[] {
    return paths.map((path) => spell(tree, path));
  }
  return {
    ...config,
    layout: {
      ...layout,
      packages: all(layout.packages),
      ...(layout.exclude && { exclude: all(layout.exclude) }),
      maintainerList: spell(tree, layout.maintainerList),
      teamList: spell(tree, layout.teamList),
      syncedTeams: spell(tree, layout.syncedTeams),
      ...(layout.centralFile && { centralFile: spell(tree, layout.centralFile) }),
      ...(layout.ownersFile && { ownersFile: spell(tree, layout.ownersFile) }),
    },
    owners: all(owners),
    labeler: labeler.map((file) => ({ ...file, path: spell(tree, file.path) })),
    checks: {
      ...checks,
      generated: {
        ...checks.generated,
        files: checks.generated.files.map((entry) => ({ ...entry, paths: all(entry.paths) })),
      },
      reminders: checks.reminders.map((entry) => ({ ...entry, paths: all(entry.paths) })),
    },
  };
}
