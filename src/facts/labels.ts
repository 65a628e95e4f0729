/** GitHub ignores case in the names of labels. */
export function hasLabel(labels: readonly string[], name: string | false): boolean {
  const folded = name === false ? undefined : name.toLowerCase();
  return labels.some((label) => label.toLowerCase() === folded);
}
