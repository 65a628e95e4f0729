import { distance } from 'fastest-levenshtein';
import { parseDocument } from 'yaml';
import { isMapping, overlay } from './load.ts';
import { presets, presetsOf } from './presets.ts';
import { type Config, configSchema } from './schema.ts';

const LONGEST_READ = 64 * 1024;
const MOST_PARTS = 200;

function nearest(word: string, known: string[]): string {
  return known.includes(word) ? word : (known.find((name) => distance(word.toLowerCase(), name) <= 2) ?? word);
}

/** The library reads on past an error as best it can. */
function entriesIn(yaml: string): [string, unknown][] {
  try {
    const data: unknown = parseDocument(yaml, { uniqueKeys: false, merge: true, logLevel: 'silent' }).toJS();
    return isMapping(data) ? Object.entries(data) : [];
  } catch {
    return [];
  }
}

/** Each setting alone, so that a bad one does not take its section with it. */
function settingsOf([written, value]: [string, unknown]): object[] {
  const key = nearest(written, Object.keys(configSchema.shape));
  if (key === 'preset') return [{ preset: nearest(String(value), Object.keys(presets)) }];
  return isMapping(value)
    ? Object.entries(value).map((entry) => ({ [key]: Object.fromEntries([entry]) }))
    : [{ [key]: value }];
}

/** What can still be read of a file that was refused. Good for telling commands and who gave them, never for a merge. */
export function salvageConfig(source: string): Config {
  const text = source
    .slice(0, LONGEST_READ)
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  // An unclosed bracket or quote swallows the sections after it, so each is also read by itself.
  const parts = [text, ...text.split(/^(?=\w+ *:)/m).slice(0, MOST_PARTS)];
  let kept: unknown = {};
  for (const setting of parts.flatMap(entriesIn).flatMap(settingsOf)) {
    const tried = overlay(kept, setting);
    if (configSchema.safeParse(tried).success) kept = tried;
  }
  return configSchema.parse(overlay(presetsOf(configSchema.parse(kept)), kept));
}
