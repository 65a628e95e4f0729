import { CST, type Document, isAlias, isCollection, isMap, isNode, isPair, isScalar, Lexer, Parser, visit } from 'yaml';

export interface Fault {
  offset: number;
  cause: string;
}

/** Of a node with its aliases written out. */
interface Size {
  values: number;
  characters: number;
}

const DEEPEST = 32;
const MOST_TOKENS = 100_000;
const MOST_ALIASES = 1000;
const MOST_VALUES = 100_000;
const MOST_CHARACTERS = 16 * 1024 * 1024;

function tokensIn(lexeme: string): number {
  const type = CST.tokenType(lexeme);
  if (type === 'space' || lexeme === CST.SCALAR) return 0;
  // Each unusual escape may be an error of its own.
  return 1 + (type === 'double-quoted-scalar' ? (lexeme.match(/\\[^"\\nrt]/g)?.length ?? 0) : 0);
}

/** Watches the parser token by token, because it and the composer recurse as deep as the text nests, and are slow. */
export function bulkFault(text: string): Fault | undefined {
  const parser = new Parser();
  let tokens = 0;
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    const offset = parser.offset - 1;
    tokens += tokensIn(lexeme);
    if (tokens > MOST_TOKENS) return { offset, cause: `more than ${MOST_TOKENS} keys, values, marks and lines` };
    if (parser.stack.filter((token) => 'items' in token).length > DEEPEST) {
      return { offset, cause: `nested more than ${DEEPEST} levels deep` };
    }
  }
  return undefined;
}

/** An anchor comes before its aliases, so it has been measured by then and nothing is visited twice. */
function expansionFault(document: Document): Fault | undefined {
  const anchors = new Map<string, Size>();
  const total: Size = { values: 0, characters: 0 };
  function measure(node: unknown): Fault | undefined {
    if (isPair(node)) return measure(node.key) ?? measure(node.value);
    if (!isNode(node)) return undefined;
    const before = { ...total };
    const own = { values: 1, characters: isScalar(node) ? String(node.value).length : 0 };
    const { values, characters } = (isAlias(node) && anchors.get(node.source)) || own;
    total.values += values;
    total.characters += characters;
    if (total.values > MOST_VALUES || total.characters > MOST_CHARACTERS) {
      const cause = `with its aliases written out, the file has more than ${MOST_VALUES} values or 16 MiB of text`;
      return { offset: node.range?.[0] ?? 0, cause };
    }
    if (isAlias(node)) return undefined;
    const size: Size = { values: 0, characters: 0 };
    // Named before its content, where a later anchor may take the name.
    if (node.anchor) anchors.set(node.anchor, size);
    for (const item of isCollection(node) ? node.items : []) {
      const fault = measure(item);
      if (fault) return fault;
    }
    size.values = total.values - before.values;
    size.characters = total.characters - before.characters;
    return undefined;
  }
  return measure(document.contents);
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
  const expansion = expansionFault(document);
  return expansion ? [...faults, expansion] : faults;
}
