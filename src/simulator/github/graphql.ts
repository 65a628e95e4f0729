import { schema as published } from '@octokit/graphql-schema';
import * as graphql from 'graphql';
import { memo } from '../../memo.ts';
import { rootObject } from './graphql-objects.ts';
import { type Model, Refusal } from './model.ts';

const MOST_NODES = 500_000;
const schema = graphql.buildClientSchema(published.json as graphql.IntrospectionQuery);
const validations = new Map<string, readonly graphql.GraphQLError[]>();

export interface Operation {
  isMutation: boolean;
  points: number;
  run(model: Model): object;
}

/** GitHub's paging rules and price, which its schema does not express. */
function price(document: graphql.DocumentNode, variables: Record<string, unknown>): number {
  const types = new graphql.TypeInfo(schema);
  const repeats = [1];
  let [fetches, nodes] = [0, 0];
  function enter(field: graphql.FieldNode): void {
    let times = repeats.at(-1) as number;
    if (graphql.getNamedType(types.getType())?.name.endsWith('Connection')) {
      const argument = field.arguments?.find(({ name }) => name.value === 'first' || name.value === 'last');
      const size = Number(argument && graphql.valueFromASTUntyped(argument.value, variables));
      if (!(size >= 1 && size <= 100))
        throw new graphql.GraphQLError(`${field.name.value} needs first or last, 1 to 100`);
      fetches += times;
      times *= size;
      nodes += times;
    }
    repeats.push(times);
  }
  function refuseSpread(): never {
    throw new graphql.GraphQLError('The simulator cannot price named fragments');
  }
  const visitor = { Field: { enter, leave: () => void repeats.pop() }, FragmentSpread: refuseSpread };
  graphql.visit(document, graphql.visitWithTypeInfo(types, visitor));
  if (nodes > MOST_NODES)
    throw new graphql.GraphQLError(`The query may return ${nodes} nodes; the limit is ${MOST_NODES}`);
  return Math.max(1, Math.round(fetches / 100));
}

/** A field that the simulator lacks is an error, never a null that the bot might believe. */
function fieldResolver(source: object, args: object, context: unknown, info: graphql.GraphQLResolveInfo): unknown {
  if (!(info.fieldName in source)) throw new Error(`The simulator has no ${info.parentType.name}.${info.fieldName}`);
  return graphql.defaultFieldResolver(source, args, context, info);
}

function faultOf({ message, path, originalError }: graphql.GraphQLError): object {
  const type = originalError instanceof Refusal && originalError.status === 404 ? 'NOT_FOUND' : 'UNPROCESSABLE';
  return { type, message, path };
}

export function prepareOperation(query: string, variableValues: Record<string, unknown> = {}): Operation {
  try {
    const document = graphql.parse(query);
    const [invalid] = memo(validations, query, () => graphql.validate(schema, document));
    if (invalid) throw invalid;
    return {
      isMutation: graphql.getOperationAST(document)?.operation === 'mutation',
      points: price(document, variableValues),
      run(model: Model): object {
        const rootValue = rootObject(model);
        const { data, errors } = graphql.executeSync({ schema, document, variableValues, rootValue, fieldResolver });
        return { data, errors: errors?.map(faultOf) };
      },
    };
  } catch (error) {
    if (!(error instanceof graphql.GraphQLError)) throw error;
    return { isMutation: false, points: 1, run: () => ({ errors: [{ message: error.message }] }) };
  }
}
