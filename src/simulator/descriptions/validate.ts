import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import { catalogue, type Schema } from './catalogue.ts';

const SHOWN_ERRORS = 8;

let shared: Ajv | undefined;

function createAjv(): Ajv {
  // Each schema is compiled on first use and then runs a few times, so compiling is what costs.
  const ajv = new Ajv({
    strict: false,
    formats: { 'repo.nwo': true },
    allErrors: true,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
    schemas: catalogue().schemas,
  });
  formats.default(ajv);
  return ajv;
}

export function assertMatches(schema: Schema, value: unknown, subject: string): void {
  shared ??= createAjv();
  const validate = shared.compile(schema);
  if (validate(value)) return;
  const faults = new Set(validate.errors?.map((error) => `${error.instancePath || '/'} ${error.message}`));
  throw new Error(`${subject} breaks GitHub's description: ${[...faults].slice(0, SHOWN_ERRORS).join('; ')}`);
}
