import type * as z from 'zod';

// Only the last line counts, so that quoted text cannot pose as a marker.
const LAST_LINE = /\n<!-- upkeep:v1 (\{[^\n]*\}) -->\s*$/;

export function hasMarker(body: string): boolean {
  return LAST_LINE.test(body);
}

export function withoutMarker(text: string): string {
  return text.replace(LAST_LINE, '').trimEnd();
}

/** Ends `text` in a hidden line that holds `content`, in place of any that it had. */
export function withMarkerLine(text: string, content: object): string {
  // A ">" in a value could close the comment.
  const json = JSON.stringify(content).replaceAll('>', '\\u003e');
  return `${withoutMarker(text)}\n\n<!-- upkeep:v1 ${json} -->`;
}

export function readMarkerLine<Content>(body: string, shape: z.ZodType<Content>): Content | undefined {
  const json = LAST_LINE.exec(body)?.[1];
  try {
    return json === undefined ? undefined : shape.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
