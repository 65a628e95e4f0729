/** Whether `path` is `place` or lies under it. Both are from the root. */
export function isAt(path: string, place: string): boolean {
  return path === place || path.startsWith(`${place}/`);
}
