import { notSimulated, Refusal } from '../errors.ts';
import type { Model } from '../state/model.ts';
import { CODE_MUTATIONS } from './code-mutations.ts';
import { Field } from './fields.ts';
import { ITEM_MUTATIONS } from './item-mutations.ts';
import type { Mutation } from './mutation.ts';
import { POST_MUTATIONS } from './post-mutations.ts';
import type { Allowance } from './root.ts';

const MUTATIONS = Object.entries({ ...POST_MUTATIONS, ...ITEM_MUTATIONS, ...CODE_MUTATIONS });

function toField(model: Model, allowance: Allowance, { accepts, perform }: Mutation): unknown {
  return new Field<{ input: { clientMutationId?: string } }>(['input'], (args) => {
    const { clientMutationId = null, ...input } = args.input;
    const given = Object.entries(input).filter(([, value]) => value !== null);
    for (const [key, value] of given) {
      // The schema gives some inputs that are not simulated a default, which changes nothing.
      if (!accepts.includes(key) && value !== false) notSimulated(`the input field "${key}"`);
    }
    if (!allowance.create()) throw new Refusal(422, 'was submitted too quickly');
    return { ...perform(model, Object.fromEntries(given) as never), clientMutationId };
  });
}

/** The mutations of one request run in order, and each stands or falls alone. */
export function mutationRoot(model: Model, allowance: Allowance): object {
  return Object.fromEntries(MUTATIONS.map(([name, each]) => [name, toField(model, allowance, each)]));
}
