import { ask, type Tree, UnreadableFile } from '../ownership/tree.ts';
import { presets } from './presets.ts';
import { type Config, configSchema } from './schema.ts';
import { ConfigError, parseYamlFile } from './yaml-file.ts';

const DEFAULT_PATH = '.github/upkeep.yml';

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Mappings merge key by key; anything else, lists included, replaces. */
function overlay(base: unknown, top: unknown): unknown {
  if (!isMapping(base) || !isMapping(top)) return top;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(top).map(([key, value]) => [key, overlay(base[key], value)])),
  };
}

export function parseConfig(text: string, path: string): Config {
  const { written, value } = parseYamlFile(text, path, configSchema);
  return value.preset ? configSchema.parse(overlay(presets[value.preset], written)) : value;
}

/** Only the default file may be missing: a mistyped path must not pass for "no policy". */
export async function loadConfig(tree: Tree, path: string = DEFAULT_PATH): Promise<Config> {
  const text = await ask(tree, () => tree.read(path)).catch((error: unknown) => {
    throw error instanceof UnreadableFile ? new ConfigError(error.message) : error;
  });
  if (text === undefined && path !== DEFAULT_PATH) throw new ConfigError(`${path}: no such file on the default branch`);
  return parseConfig(text ?? '', path);
}
