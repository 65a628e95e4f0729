export function inRepository(variables: readonly string[], selection: string): string {
  return `query(${['$owner: String!', '$name: String!', ...variables].join(', ')}) {
    repository(owner: $owner, name: $name) { ${selection} }
  }`;
}
