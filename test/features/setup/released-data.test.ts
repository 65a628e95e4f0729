import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readEntry } from '../../../src/features/checks/rules/result.ts';
import { readPart } from '../../../src/features/updates/dashboard/data.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

// The bot makes these anew where it cannot read them, so playing the scenario does not show that it can.
const { cases } = loadScenario(join(import.meta.dirname, '../../scenarios/released.yml'));

function written(wanted: string) {
  return cases.flatMap(({ steps }) => steps).find(({ kind }) => kind === wanted).with;
}

test("the data in version 0.1.0's dashboard is read", () => {
  expect(readPart(written('issue').body).entries).toMatchObject([
    { name: 'hello', status: 'open', from: '1.0', to: '1.1', maintainers: ['keeper'], pull: 1 },
    { name: 'berry', status: 'skipped', maintainers: ['outsider'] },
  ]);
});

test("the result in version 0.1.0's status is read", () => {
  expect(readEntry(written('status').description, 1)).toEqual({ stamp: '1e2c6bca71731a66', result: 'failure' });
});
