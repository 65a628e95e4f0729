import { readFileSync } from 'node:fs';
import * as graphql from 'graphql';
import * as z from 'zod';
import { Refusal } from '../errors.ts';
import type { Model } from '../state/model.ts';
import { type Effort, resolveField } from './fields.ts';
import { mutationRoot } from './mutations.ts';
import { price } from './price.ts';
import { type Allowance, queryRoot } from './root.ts';

const ERROR_TYPES: Record<number, string> = { 403: 'FORBIDDEN', 404: 'NOT_FOUND', 501: 'NOT_SIMULATED' };

// GitHub gives a query ten seconds. The checks of 50 pull requests are reported to take longer, and those of 20 not.
const TIMEOUT_SECONDS = 10;
const ROLLUPS_A_SECOND = 5;
// A guess.
const TIMEOUT_NODES = 20_000;
const MOST_KEPT_DOCUMENTS = 500;

const requestShape = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

// Importing the package would parse this file twice and build a schema of its own.
const published = new URL('schema.json', import.meta.resolve('@octokit/graphql-schema'));
const schema = graphql.buildClientSchema(JSON.parse(readFileSync(published, 'utf8')), { assumeValid: true });

// Validating against so large a schema costs more than executing, and a bot repeats a few queries.
const validDocuments = new Map<string, graphql.DocumentNode>();

export class Timeout extends Refusal {
  constructor() {
    super(502, "We couldn't respond to your request in time.");
  }
}

/** Priced, so that the rate limit can refuse it before it runs. */
export interface Operation {
  isMutation: boolean;
  points: number;
  run(model: Model, allowance: Allowance): object;
}

function documentOf(query: string): graphql.DocumentNode {
  const known = validDocuments.get(query);
  if (known) return known;
  const document = graphql.parse(query);
  const [invalid] = graphql.validate(schema, document);
  if (invalid) throw invalid;
  if (validDocuments.size >= MOST_KEPT_DOCUMENTS) validDocuments.clear();
  validDocuments.set(query, document);
  return document;
}

function faultOf({ message, path, locations, extensions, originalError }: graphql.GraphQLError): object {
  const type =
    originalError instanceof Refusal ? (ERROR_TYPES[originalError.status] ?? 'UNPROCESSABLE') : extensions.type;
  return { type, path, locations, message };
}

function prepare(body: unknown): Operation {
  const request = requestShape.safeParse(body).data;
  if (!request) throw new graphql.GraphQLError('The body needs a "query" string, and "variables" must be an object');
  const { query, variables, operationName } = request;
  const document = documentOf(query);
  const operation = graphql.getOperationAST(document, operationName);
  if (!operation) throw new graphql.GraphQLError('"operationName" must name one operation of the document');
  const values = graphql.getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {});
  if (values.errors) throw values.errors[0];
  const isMutation = operation.operation === graphql.OperationTypeNode.MUTATION;
  const cost = price(schema, document, operation, values.coerced);
  return {
    isMutation,
    points: cost.points,
    run(model: Model, allowance: Allowance): object {
      const effort: Effort = { nodes: 0, rollups: 0, withheld: model.withheld };
      const { data, errors } = graphql.executeSync({
        schema,
        document,
        operationName,
        variableValues: variables,
        rootValue: isMutation ? mutationRoot(model, allowance) : queryRoot(model, allowance, cost),
        contextValue: effort,
        fieldResolver: resolveField,
      });
      const isTooLarge = effort.nodes > (model.world.timeoutNodes ?? TIMEOUT_NODES);
      const seconds = isTooLarge ? Infinity : Math.floor(effort.rollups / ROLLUPS_A_SECOND);
      model.clock.time += Math.min(seconds, TIMEOUT_SECONDS) * 1000;
      if (seconds >= TIMEOUT_SECONDS) throw new Timeout();
      return { data, errors: errors?.map(faultOf) };
    },
  };
}

export function prepareOperation(body: unknown): Operation {
  try {
    return prepare(body);
  } catch (error) {
    if (!(error instanceof graphql.GraphQLError)) throw error;
    return { isMutation: false, points: 1, run: () => ({ errors: [faultOf(error)] }) };
  }
}
