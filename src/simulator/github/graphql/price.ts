import * as graphql from 'graphql';

const LARGEST_PAGE = 100;
const MOST_NODES = 500_000;

function refuse(type: string, message: string): never {
  throw new graphql.GraphQLError(message, { extensions: { type } });
}

function pageSize(connection: string, { first, last }: Record<string, unknown>): number {
  const sizes = [first, last].filter((size) => typeof size === 'number');
  const [size] = sizes;
  if (size === undefined) {
    refuse('MISSING_PAGINATION_BOUNDARIES', `The "${connection}" connection needs a "first" or "last" value`);
  }
  if (sizes.length > 1)
    refuse('INVALID_PAGINATION', `The "${connection}" connection takes "first" or "last", not both`);
  if (size < 1 || size > LARGEST_PAGE) {
    refuse('EXCESSIVE_PAGINATION', `A page of "${connection}" holds 1 to ${LARGEST_PAGE} records, not ${size}`);
  }
  return size;
}

function onlyCounts({ selections }: graphql.SelectionSetNode): boolean {
  return selections.every(
    (selection) => selection.kind === graphql.Kind.FIELD && selection.name.value === 'totalCount',
  );
}

/** What a valid operation costs. Throws where it breaks the paging rules, which the schema does not express. */
export function price(
  schema: graphql.GraphQLSchema,
  document: graphql.DocumentNode,
  operation: graphql.OperationDefinitionNode,
  variables: Record<string, unknown>,
): { points: number; nodes: number } {
  const fragments = document.definitions.filter((node) => node.kind === graphql.Kind.FRAGMENT_DEFINITION);
  let [fetches, nodes] = [0, 0];

  function visitField(field: graphql.FieldNode, parent: unknown, times: number): void {
    const hasFields = graphql.isObjectType(parent) || graphql.isInterfaceType(parent);
    const definition = hasFields ? parent.getFields()[field.name.value] : undefined;
    if (!definition || !field.selectionSet) return;
    const type = graphql.getNamedType(definition.type);
    let size = 1;
    if (type.name.endsWith('Connection')) {
      const args = graphql.getArgumentValues(definition, field, variables);
      const isUnpaged = args.first === undefined && args.last === undefined && onlyCounts(field.selectionSet);
      size = isUnpaged ? 1 : pageSize(definition.name, args);
      fetches += times;
      nodes += times * size;
    }
    visit(field.selectionSet, type, times * size);
  }

  function visit({ selections }: graphql.SelectionSetNode, parent: unknown, times: number): void {
    for (const selection of selections) {
      if (selection.kind === graphql.Kind.FIELD) {
        visitField(selection, parent, times);
        continue;
      }
      const fragment =
        selection.kind === graphql.Kind.INLINE_FRAGMENT
          ? selection
          : fragments.find(({ name }) => name.value === selection.name.value);
      const condition = fragment?.typeCondition?.name.value;
      if (fragment) visit(fragment.selectionSet, condition ? schema.getType(condition) : parent, times);
    }
  }

  visit(operation.selectionSet, schema.getRootType(operation.operation), 1);
  if (nodes > MOST_NODES) {
    refuse('MAX_NODE_LIMIT_EXCEEDED', `This query requests up to ${nodes} nodes; the limit is ${MOST_NODES}`);
  }
  return { points: Math.max(1, Math.round(fetches / 100)), nodes };
}
