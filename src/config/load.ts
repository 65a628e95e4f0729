import { ask, type Tree, UnreadableFile } from '../map/tree.ts';
import { ConfigError } from './config-error.ts';
import type { Problem } from './explain-issue.ts';
import { DEFAULT_CONFIG_PATH } from './paths.ts';
import { presetsOf } from './presets.ts';
import { type Config, configSchema, type LabelKey } from './schema.ts';
import { spellAsIn } from './spelling.ts';
import { parseYamlFile } from './yaml-file.ts';

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Mappings merge key by key; anything else, lists included, replaces. */
export function overlay(base: unknown, top: unknown): unknown {
  if (!isMapping(base) || !isMapping(top)) return top;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(top).map(([key, value]) => [key, overlay(base[key], value)])),
  };
}

function withPreset(written: unknown, value: Config): Config {
  return value.preset || value.layout.format ? configSchema.parse(overlay(presetsOf(value), written)) : value;
}

/** Two rules sharing a label would add and remove it by turns. Blames the key that the file sets. */
function sharedLabels({ labels }: Config, written: unknown): Problem[] {
  const keys = Object.keys(isMapping(written) && isMapping(written.labels) ? written.labels : {}) as LabelKey[];
  return keys.flatMap((key) => {
    const name = labels[key];
    if (name === false) return [];
    const twin = Object.entries(labels).find(
      ([other, taken]) => other !== key && taken !== false && taken.toLowerCase() === name.toLowerCase(),
    );
    return twin ? [{ path: ['labels', key], cause: `labels.${key}: "${name}" is also labels.${twin[0]}` }] : [];
  });
}

/** No text, like an empty file, gives the defaults. */
export function parseConfig(text: string | undefined, path: string): Config {
  const { written, value, refuse } = parseYamlFile(text ?? '', path, configSchema);
  const config = withPreset(written, value);
  // A clash shows only once the preset is known.
  const clashes = sharedLabels(config, written);
  if (clashes.length > 0) throw refuse(clashes);
  return config;
}

/** Only the default file may be missing: a mistyped path must not pass for "no policy". */
export async function readConfig(tree: Tree, path: string): Promise<Config> {
  const text = await ask(tree, () => tree.read(path)).catch((error: unknown) => {
    throw error instanceof UnreadableFile ? new ConfigError(error.message) : error;
  });
  if (text === undefined && path !== DEFAULT_CONFIG_PATH)
    throw new ConfigError(`${path}: no such file on the default branch`);
  return parseConfig(text, path);
}

/** For putting it to use. This looks up the paths it names, so a pull request's file is only given to `readConfig`. */
export async function loadConfig(tree: Tree, path: string = DEFAULT_CONFIG_PATH): Promise<Config> {
  const config = await readConfig(tree, path);
  return ask(tree, () => spellAsIn(tree, config));
}
