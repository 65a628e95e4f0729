import type { Model } from '../state/model.ts';

/** A mutation: the input fields that it honours, and what it does. Inputs given as null are left out. */
export interface Mutation {
  accepts: string[];
  perform(model: Model, input: never): object;
}

export function mutation<Input>(
  accepts: (keyof Input & string)[],
  perform: (model: Model, input: Input) => object,
): Mutation {
  return { accepts, perform };
}
