import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { parseAst } from 'vitest/node';

const MERGE_PATH = [
  /^src\/features\/merge\/(?!wording\/)/,
  /^src\/core\/observe\//,
  /^src\/facts\/people\.ts/,
  /^src\/github\/pulls\/(?!triage-reads|action-ref)/,
  /^src\/github\/git\/(pushes|lineage|tree-diff)\.ts/,
  /^src\/github\/people\/people\.ts/,
  /^src\/github\/writes\/(merging|replies|stacks)\.ts/,
];
const PREDICATES = ['filter', 'some', 'every', 'find', 'findLast', 'findIndex', 'findLastIndex'];
const COMPARISONS = ['===', '!==', '<', '<=', '>', '>='];

function isJunction({ type, operator }) {
  return type === 'LogicalExpression' && operator !== '??';
}

/** Whether only the truth of a node's child counts. `isTest` says so of the node, and `inPredicate` of its function. */
function isTestOf(node, key, isTest, inPredicate) {
  if (isJunction(node)) return isTest || (key === 'left' && node.operator === '&&');
  const isResult = node.type === 'ReturnStatement' || (key === 'body' && node.expression === true);
  return key === 'test' || (isResult && inPredicate);
}

/** Each operand of a test, of a predicate or of a boolean function's result, and every other comparison. */
function* conditionsBelow(node, isTest, inPredicate) {
  const isComparison = node.type === 'BinaryExpression' && COMPARISONS.includes(node.operator);
  if (isComparison || (isTest && !isJunction(node) && node.type !== 'Literal')) yield node;
  const takesPredicate = PREDICATES.includes(node.callee?.property?.name);
  for (const [key, value] of Object.entries(node)) {
    for (const child of [value].flat().filter((each) => each?.type)) {
      const isBoolean = takesPredicate || child.returnType?.typeAnnotation.type === 'TSBooleanKeyword';
      const isFunction = child.type.includes('Function');
      yield* conditionsBelow(child, isTestOf(node, key, isTest, inPredicate), isFunction ? isBoolean : inPredicate);
    }
  }
}

/** A condition is known by its text, so that an edit elsewhere in its file picks no other. */
export function conditionsIn(file, source) {
  const seen = [];
  return [...conditionsBelow(parseAst(source, { lang: 'ts' }), false, false)].map(({ start, end }) => {
    const text = source.slice(start, end);
    const nth = seen.filter((other) => other === text).length;
    seen.push(text);
    return { file, text, nth, start, end, line: source.slice(0, start).split('\n').length };
  });
}

export function pickConditions(root, seed, count) {
  const all = readdirSync(`${root}src`, { recursive: true })
    .map((name) => `src/${name}`)
    .filter((file) => file.endsWith('.ts') && MERGE_PATH.some((pattern) => pattern.test(file)))
    .flatMap((file) => conditionsIn(file, readFileSync(root + file, 'utf8')))
    .map(({ file, text, nth, line }) => {
      const lot = createHash('sha256').update([seed, file, text, nth].join('\n')).digest();
      return { file, text, nth, line, lot: lot.readUInt32BE(), value: lot[4] % 2 === 0, reached: 0 };
    });
  return { total: all.length, picked: all.sort((one, other) => one.lot - other.lot).slice(0, count) };
}

/** Passes each picked condition through the runner's switch. */
export function instrument(file, source, picked) {
  if (!picked.some((each) => each.file === file)) return source;
  const insertions = conditionsIn(file, source).flatMap(({ text, nth, start, end }) => {
    const index = picked.findIndex((each) => each.file === file && each.text === text && each.nth === nth);
    return index < 0
      ? []
      : [
          [start, ` globalThis.passCondition(${index}, `],
          [end, ')'],
        ];
  });
  return insertions
    .sort(([one], [other]) => one - other)
    .reduceRight((text, [at, inserted]) => text.slice(0, at) + inserted + text.slice(at), source);
}
