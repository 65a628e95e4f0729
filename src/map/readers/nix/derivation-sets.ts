import { lookUp, namesOf, select } from '../../../nix/language/attrs.ts';
import { Attrs, Unknown, type Value } from '../../../nix/language/values.ts';
import { distinct } from '../../accounts.ts';
import type { PackageFacts } from '../../types.ts';
import { factsOf, holderIn, IN_META, type Reading } from './package-facts.ts';

const MODULE_PARTS = ['options', 'config', 'imports'];
const DEEPEST = 3;
const MOST_MEMBERS = 200;

/** The values in a set that have a `meta`, and an `Unknown` for each that may have one. */
function membersOf(set: Value, depth: number): Value[] {
  const names = namesOf(set);
  if (names instanceof Unknown) return [names];
  if (names.length > MOST_MEMBERS || depth > DEEPEST) return [new Unknown('too large a set')];
  return names.flatMap((name): Value[] => {
    const member = select(set, name);
    if (member instanceof Unknown) return [member];
    if (!(member instanceof Attrs)) return [];
    if (lookUp(member, 'meta') !== undefined) return [member];
    return select(member, 'type', null) === 'derivation' ? [] : membersOf(member, depth + 1);
  });
}

function isBareSet(value: Value): boolean {
  if (holderIn(value, IN_META) !== null || select(value, 'type', null) === 'derivation') return false;
  const isModule = MODULE_PARTS.some((name) => lookUp(value, name) !== undefined);
  return !isModule || select(value, 'recurseForDerivations', null) === true;
}

/**
 * A set of derivations has no `meta`, yet is an orphan only if each of them is. Their maintainers are likely: who
 * maintains one of them has no right to the whole folder.
 */
export function withMembersGuess(reading: Reading, value: Value, facts: PackageFacts): PackageFacts {
  const found = reading.evaluator.budget.run(() => (isBareSet(value) ? membersOf(value, 1) : []));
  const members = (found instanceof Unknown ? [found] : found)
    .slice(0, MOST_MEMBERS + 1)
    .map((member) => factsOf(reading, member, IN_META, facts.name, facts.folder));
  const isOrphan = members.every(
    ({ complete, maintainers, teams }) => complete && maintainers.length + teams.length === 0,
  );
  if (isOrphan && members.length <= MOST_MEMBERS)
    return members.some(({ onlyInherited }) => onlyInherited) ? { ...facts, onlyInherited: true } : facts;
  const likely = distinct(members.flatMap(({ maintainers }) => maintainers));
  const reason = 'it is a set with no meta of its own, and what is in it may have maintainers';
  return { ...facts, complete: false, reason, ...(likely.length > 0 && { likely }) };
}
