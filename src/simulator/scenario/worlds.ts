import { stringify } from 'yaml';
import type { World } from '../github/index.ts';
import type { Case, WrittenWorld } from './schema.ts';

const CONFIG_FILE = '.github/upkeep.yml';

/** Users, teams, branches and a branch's files are laid over the inherited ones by name; a null file takes one away. */
export function extend(base: World, { users, teams, branches: written = {}, ...settings }: WrittenWorld): World {
  const branches = { ...base.branches };
  for (const [name, content] of Object.entries(written)) {
    const inherited = branches[name];
    const files = typeof inherited === 'object' ? inherited : {};
    const laid = Object.entries({ ...files, ...(typeof content === 'object' && content) });
    const kept = laid.filter(([path, change]) => change !== null || !files[path]);
    branches[name] = typeof content === 'string' ? content : Object.fromEntries(kept);
  }
  return { ...base, ...settings, users: { ...base.users, ...users }, teams: { ...base.teams, ...teams }, branches };
}

export function worldOf(shared: World, { world: own = {}, config }: Case): World {
  const world = extend(shared, own);
  const [defaultBranch] = Object.keys(world.branches);
  if (config === undefined || defaultBranch === undefined) return world;
  const text = typeof config === 'string' ? config : stringify(config);
  return extend(world, { branches: { [defaultBranch]: { [CONFIG_FILE]: text } } });
}
