// GitHub can withhold one field and answer the rest. Every field counts as needed unless its query marks it here.

export const OPTIONAL_MARK = 'optional';

/**
 * Marks each field, with all below it, as one that grants nothing: the reply stands without it. Its shape must then
 * `catch` its absence, with a value on which nothing merges that would not merge on the true one.
 */
export function optional(...fields: string[]): string {
  return fields.map((field) => `#${OPTIONAL_MARK}\n${field}`).join(' ');
}
