import { entryFilesOf, patternsOf, placesAround, syntaxOf } from '../../layout.ts';
import type { Tree } from '../../tree.ts';
import type { Layout, Origin } from '../../types.ts';
import { DataFile, validLogins } from '../logins/document.ts';
import { type Entry, type Listing, loginOf, type Unreachable } from '../logins/listing.ts';
import { deepestWithEntry, pathsMatching } from '../logins/places.ts';
import type { LoginFormat } from '../logins/reader.ts';
import { captured, findInData, findInText, type Written } from './find-entries.ts';
import { parserOf } from './parsers.ts';

function describe({ text, name, email }: Written): string {
  return [name, email && `<${email}>`].filter(Boolean).join(' ') || text.replace(/^["']|["']$/g, '');
}

/** A file in each package's folder, as `layout.manifest` describes it. */
export async function manifestFormat(layout: Layout): Promise<LoginFormat> {
  const { manifest = {} } = layout;
  const syntax = syntaxOf(manifest);
  const find = syntax === 'text' ? findInText(manifest) : findInData(manifest, await parserOf(syntax));
  const pattern = manifest.loginPattern === undefined ? undefined : new RegExp(manifest.loginPattern, 'gi');
  const placeholders = new Set(manifest.nobody?.map((word) => word.replace(/^@/, '').toLowerCase()));

  function loginsOf({ text, name }: Written): string[] {
    const written = pattern ? [...text.matchAll(pattern)].flatMap((match) => captured(match) ?? []) : [text];
    const logins = written.flatMap((each) => loginOf(each) ?? []);
    return logins.length === 0 && manifest.nameIsLogin && name ? validLogins([name]) : logins;
  }

  function originIn(tree: Tree, path: string): Origin | undefined {
    const line = find(new DataFile(path, tree.read(path) ?? '')).line();
    return line === undefined ? undefined : { file: path, line };
  }

  function listingIn(file: DataFile): Listing {
    const { entries, version } = find(file);
    const maintainers: Entry[] = [];
    const unreachable: Unreachable[] = [];
    for (const written of entries) {
      const { text, line, ...entry } = written;
      if (placeholders.has(text.toLowerCase())) continue;
      const logins = loginsOf(written);
      // An id is one person's, however many logins stand beside it.
      if (entry.id !== undefined) maintainers.push({ ...entry, login: logins[0] });
      else if (logins.length > 0)
        for (const login of logins) {
          if (!placeholders.has(login)) maintainers.push({ ...entry, login });
        }
      else unreachable.push({ text: describe(written), file: file.path, line: unreachable[0]?.line ?? line() });
    }
    return { maintainers, unreachable, version };
  }

  return {
    candidates: (tree) => pathsMatching(tree, layout, 'directory'),
    async foldersOf(tree: Tree, paths: readonly string[]): Promise<(string | undefined)[]> {
      const placesOf = (path: string): string[] => placesAround(layout, path).filter((place) => place !== path);
      const isDeep = patternsOf(layout).some((pattern) => pattern.isDeep);
      // Where packages cannot nest, the patterns alone tell, and no listing is fetched.
      const mayNest = isDeep || paths.some((path) => placesOf(path).length > 1);
      return mayNest ? deepestWithEntry(tree, layout, paths, placesOf) : paths.map((path) => placesOf(path)[0]);
    },
    filesOf: (folder) => entryFilesOf(layout, folder),
    listingOf(tree: Tree, folder: string): Listing | undefined {
      for (const path of entryFilesOf(layout, folder)) {
        const text = tree.read(path);
        // The file is read again for its line, so that thousands of them need not be kept.
        if (text !== undefined)
          return { ...listingIn(new DataFile(path, text)), origin: originIn.bind(undefined, tree, path) };
      }
      return undefined;
    },
  };
}
