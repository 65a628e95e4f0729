import { readFileSync, writeFileSync } from 'node:fs';
import { TestRunner } from 'vitest';

// Runs each test as it is, and then again with the conditions forced that it met with the other value. They are forced
// together, and halved only when the test fails, so a survivor costs next to nothing. A retry is what runs a test
// again, with its hooks.

const MOST_FLIPS = 1_000_000;
const conditions = JSON.parse(readFileSync(process.env.CONDITIONS, 'utf8'));
let forced = [];
let differed = new Set();
let flips = 0;

globalThis.passCondition = (index, actual) => {
  const condition = conditions[index];
  if (Boolean(actual) === condition.value || condition.noticedBy) return actual;
  differed.add(condition);
  if (!forced.includes(condition)) return actual;
  if (++flips > MOST_FLIPS) throw new Error('It loops.');
  return condition.value;
};

async function failureOf(test, group) {
  [forced, differed, flips] = [group, new Set(), 0];
  try {
    await TestRunner.getTestFn(test)();
    return undefined;
  } catch (error) {
    return error;
  } finally {
    forced = [];
  }
}

/** The groups that remain to be tried after this one. */
function groupsAfter(test, group, hasFailed) {
  if (!hasFailed) {
    // One may have kept another from being reached.
    const hidden = group.filter((condition) => !differed.has(condition));
    return hidden.length < group.length ? [hidden] : [];
  }
  if (group.length > 1) return [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
  group[0].noticedBy = `${test.file.name}: ${test.name}`;
  return [];
}

export default class extends TestRunner {
  #pending = new WeakMap();

  async runTask(test) {
    test.result.errors = undefined;
    const groups = this.#pending.get(test) ?? [[]];
    this.#pending.set(test, groups);
    if (!Array.isArray(groups)) throw groups.failure;
    const group = groups.shift() ?? [];
    const failure = await failureOf(test, group);
    if (group.length === 0 && failure) {
      this.#pending.set(test, { failure });
      throw failure;
    }
    if (group.length === 0) for (const condition of differed) condition.reached++;
    const next = group.length === 0 ? [[...differed]] : groupsAfter(test, group, failure !== undefined);
    groups.push(...next.filter(({ length }) => length > 0));
    writeFileSync(process.env.CONDITIONS, JSON.stringify(conditions));
    if (groups.length > 0) throw new Error('There are more conditions to force.');
  }
}
