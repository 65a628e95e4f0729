import { type Document, isAlias, isCollection, isMap, isNode, isScalar, Lexer, Parser, visit } from 'yaml';

export interface Fault {
  offset: number;
  cause: string;
}

const DEEPEST = 32;
const MOST_ALIASES = 1000;

/** Watches the parser token by token, because both it and the composer recurse as deep as the text nests. */
export function nestingFault(text: string): Fault | undefined {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.filter((token) => 'items' in token).length > DEEPEST) {
      return { offset: parser.offset - 1, cause: `nested more than ${DEEPEST} levels deep` };
    }
  }
  return undefined;
}

/** What parses as YAML, yet would be misread or costly as data. */
export function nodeFaults(document: Document): Fault[] {
  const faults: Fault[] = [];
  const anchors = new Map<string, unknown>();
  let aliases = 0;
  function report(node: unknown, cause: string): void {
    faults.push({ offset: (isNode(node) ? node.range?.[0] : undefined) ?? 0, cause });
  }
  visit(document, {
    Node(_key, node, parents): void {
      if (isAlias(node)) {
        const target = anchors.get(node.source);
        if (++aliases === MOST_ALIASES + 1) report(node, `more than ${MOST_ALIASES} aliases`);
        if (!target) report(node, `*${node.source} names no anchor; put text that starts with * in quotes`);
        if (parents.some((parent) => parent === target)) report(node, `*${node.source} is inside its own anchor`);
        return;
      }
      if (node.anchor) anchors.set(node.anchor, node);
      if (isScalar(node) && typeof node.value === 'string' && node.value.includes('\uFFFD')) {
        report(node, 'this text is not valid UTF-8; save the file as UTF-8');
      }
      if (!isMap(node)) return;
      // The library's own check for repeated keys is quadratic, and does not name the key.
      const seen = new Set<string>();
      for (const { key } of node.items) {
        if (isCollection(key)) report(key, 'a key must be plain text');
        if (!isScalar(key)) continue;
        if (seen.has(String(key.value))) report(key, `the key "${String(key.value)}" is written twice`);
        seen.add(String(key.value));
      }
    },
  });
  return faults;
}
