import { askEach, type Tree, UnreadableFile } from '../../map/tree.ts';

export function readOrFault(tree: Tree, path: string): string | UnreadableFile | undefined {
  try {
    return tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return error;
    throw error;
  }
}

/** By path. What is missing or is not text is left out. */
export async function readTexts(tree: Tree, paths: readonly string[]): Promise<Map<string, string>> {
  const texts = await askEach(tree, paths, (path) => readOrFault(tree, path));
  return new Map(paths.flatMap((path, index) => (typeof texts[index] === 'string' ? [[path, texts[index]]] : [])));
}
