import * as kind from '../../../../../nix/language/outline/format.ts';
import { skim as outline } from '../../../../../nix/language/outline/skimmer/grammar.ts';
import { giveUp } from '../../../../../nix/language/outline/skimmer/host.ts';
import { before, detailOf, firstOf, kindOf, NODE_BYTES } from '../../../../../nix/language/outline/skimmer/nodes.ts';
import { PLUS, SPACE } from '../../../../../nix/language/syntax/codes.ts';
import { ANSWER_BYTES, HAS_OWN_POSITION, PEOPLE, PERSON, TEAM } from '../answer-format.ts';
import { answerEnd, beginAnswer, nextChild, write, writePath, writeText } from './answer.ts';
import {
  defines,
  forgetPlaces,
  hasSteps,
  lastChild,
  lastStatement,
  literalSet,
  nodeAt,
  parentOf,
  placeOf,
  settle,
  spells,
  statementFor,
  valueIn,
} from './places.ts';

// Reads from a package's outline what evaluation would arrive at, if its builder is a modelled one. It gives up at any doubt.

const JOIN = PLUS + 128 * PLUS;

/** Writes the answer from `to` on, and gives its end. */
export function skim(length: i32, from: i32, to: i32): i32 {
  const end = outline(length, from, to);
  const root = end - NODE_BYTES;
  if (end < 0 || kindOf(root) !== kind.LAMBDA) giveUp();
  forgetPlaces();
  beginAnswer(to, to + ANSWER_BYTES);
  const call = inside(placeOf(root, 0));
  if (kindOf(nodeAt(call)) !== kind.CALL) giveUp();
  const argument = lastChild(nodeAt(call));
  const given = settle(argument, parentOf(call));
  const takesFinalAttrs = kindOf(nodeAt(given)) === kind.LAMBDA && detailOf(nodeAt(given)) === 0;
  const set = literalSet(takesFinalAttrs ? inside(given) : given);
  refuse(set, '__functor');
  checkPassthru(set);

  writeText(member(set, 'version'));
  write(0);
  if (has(set, 'meta')) writeListed(literalSet(member(set, 'meta')));
  write(0);
  writePath(settle(before(argument), parentOf(call)));
  write(0);
  if (!has(set, 'pos')) write(HAS_OWN_POSITION);
  return answerEnd;
}

function inside(lambda: i32): i32 {
  return settle(lastChild(nodeAt(lambda)), lambda);
}

function has(set: i32, name: string): bool {
  return statementFor(nodeAt(set), name) !== 0;
}

function refuse(set: i32, name: string): void {
  if (has(set, name)) giveUp();
}

function member(set: i32, name: string): i32 {
  return valueIn(set, statementFor(nodeAt(set), name));
}

/** What `passthru` holds hides the derivation's own attributes. */
function checkPassthru(set: i32): void {
  for (let at = lastStatement(nodeAt(set)); at >= firstOf(nodeAt(set)); at = before(at)) {
    if (!defines(at, 'passthru')) continue;
    if (hasSteps(at)) {
      const step = firstOf(at) + NODE_BYTES;
      if (kindOf(step) !== kind.STEP || spells(step, 'meta') || spells(step, 'version')) giveUp();
    } else {
      const passthru = literalSet(valueIn(set, at));
      refuse(passthru, 'meta');
      refuse(passthru, 'version');
    }
  }
}

function writeListed(meta: i32): void {
  refuse(meta, 'nonTeamMaintainers');
  if (has(meta, 'maintainers')) writeItems(member(meta, 'maintainers'), PERSON);
  if (has(meta, 'teams')) writeItems(member(meta, 'teams'), TEAM);
}

function writeItems(place: i32, role: i32): void {
  const list = nodeAt(place);
  const isJoin = kindOf(list) === kind.BINARY && detailOf(list) === JOIN;
  if (!isJoin && kindOf(list) !== kind.LIST) {
    if (role !== PERSON) giveUp();
    writeEntry(place, PEOPLE);
    return;
  }
  for (let item = nextChild(list, 0); item !== 0; item = nextChild(list, item)) {
    if (isJoin) writeItems(settle(item, parentOf(place)), role);
    else writeEntry(settle(item, parentOf(place)), role);
  }
}

function writeEntry(place: i32, role: i32): void {
  write(role);
  writePath(place);
  write(SPACE);
}
