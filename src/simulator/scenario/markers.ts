/** A comment as a reader sees it. */
export function withoutMarkers(body: string): string {
  return body.replaceAll(/<!-- upkeep:.*?-->/gs, '').trim();
}
