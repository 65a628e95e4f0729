import type { Syntax } from '../../types.ts';
import { type DataFile, type Parse, parseYaml } from '../logins/document.ts';

function faultOfJson(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Where the engine does not say it: the end of the longest beginning that is only unfinished. */
function offsetOfUnexpected(text: string): number {
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (faultOfJson(text.slice(0, middle))?.startsWith('Unexpected token')) bad = middle;
    else good = middle;
  }
  return good;
}

function parseJson(file: DataFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const { message } = error as Error;
    const [, token] = /^(Unexpected token '.')/su.exec(message) ?? [];
    const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(token ? '' : message) ?? [];
    const offset = token ? offsetOfUnexpected(file.text) : Number(position ?? file.text.trimEnd().length);
    return file.refuse(file.lineAt(offset), `this is not valid JSON: ${token ?? cause ?? 'it ends too early'}`);
  }
}

async function loadToml(): Promise<Parse> {
  const { parse, TomlError } = await import('smol-toml');
  return (file) => {
    try {
      return parse(file.text);
    } catch (error) {
      if (error instanceof TomlError) file.refuse(error.line, error.message);
      throw error;
    }
  };
}

export async function parserOf(syntax: Exclude<Syntax, 'text'>): Promise<Parse> {
  if (syntax === 'toml') return loadToml();
  return syntax === 'json' ? parseJson : parseYaml;
}
