import { type NixFile, namesMaintainers, ranked } from './survey.ts';

const STRINGS = /''[\s\S]*?''(?![$'\\])|"(?:[^"\\]|\\.)*"/g;
const DEFINES_MODULE = /(?<![\w.-])(options|imports|config)(\.[^\s=;]*)?\s*=(?!=)/;
/** Quotes inside an interpolation mislead `STRINGS`, so what stands at the left margin counts regardless. */
const AT_MARGIN = /^ {0,2}(options|imports|config)\b[^\n,]*=/m;

function isModule(file: NixFile): boolean {
  return namesMaintainers(file) || AT_MARGIN.test(file.text) || DEFINES_MODULE.test(file.text.replace(STRINGS, '_'));
}

function helpersIn(folder: string, files: NixFile[], modules: ReadonlySet<NixFile>): string[] {
  const children = ranked(files, ({ path }) => `${folder}/${path.slice(folder.length + 1).split('/')[0]}`);
  const folders = children.filter(([path, [first]]) => path !== first?.path);
  function hasNoModule([, inside]: [string, NixFile[]]): boolean {
    return !inside.some((file) => modules.has(file));
  }
  // An archive by year, say: one glob also covers the folders to come.
  const isArchive = folders.length > 2 && folders.every(hasNoModule);
  const rest = children.flatMap((child) => {
    const [path, inside] = child;
    if (isArchive && folders.includes(child)) return [];
    if (hasNoModule(child)) return [path];
    return folders.includes(child) ? helpersIn(path, inside, modules) : [];
  });
  return isArchive ? [`${folder}/*/*`, ...rest] : rest;
}

/** Globs for the data and functions among these files of one top-level folder. A file that names maintainers is none. */
export function findHelpers(top: string, files: NixFile[]): string[] {
  return helpersIn(top, files, new Set(files.filter(isModule))).sort();
}
