// Cuts what the simulator serves out of GitHub's published descriptions, which are hundreds of megabytes whole.
import { readFileSync, writeFileSync } from 'node:fs';

const ROUTES =
  /^\/(user\/\{account_id\}|orgs\/\{org\}\/teams\/\{team_slug\}\/members|repos\/.*\/(activity|collaborators|pulls|issues)\b.*)$/;
const EVENTS = /^(pull-request|issue-comment|status$|workflow-run)/;
const PROSE = ['description', 'example', 'examples', 'title', 'discriminator'];

function load(name) {
  return JSON.parse(
    readFileSync(new URL(`../node_modules/@octokit/${name}/generated/api.github.com.json`, import.meta.url)),
  );
}

export function extractDescriptions(target) {
  const definitions = {};
  function convert(schema, source, prefix) {
    const inner = (part) => convert(part, source, prefix);
    if (schema.$ref) {
      const name = schema.$ref.split('/').at(-1);
      const key = `part-${prefix}-${name}`;
      if (!(key in definitions)) {
        definitions[key] = {};
        definitions[key] = inner(source.components.schemas[name]);
      }
      return { $ref: key };
    }
    const { nullable, oneOf, ...result } = schema;
    for (const key of PROSE) delete result[key];
    // GitHub's alternatives overlap, so that "exactly one" would reject its own replies.
    if (oneOf) result.anyOf = oneOf;
    for (const key of ['anyOf', 'allOf']) if (result[key]) result[key] = result[key].map(inner);
    for (const key of ['items', 'additionalProperties'])
      if (typeof result[key] === 'object') result[key] = inner(result[key]);
    if (result.properties) {
      result.properties = Object.fromEntries(
        Object.entries(result.properties).map(([name, part]) => [name, inner(part)]),
      );
    }
    return nullable ? { anyOf: [result, { type: 'null' }] } : result;
  }
  function keep(key, holder, source, prefix) {
    const schema = holder?.content?.['application/json']?.schema;
    if (schema) definitions[key] = convert(schema, source, prefix);
  }
  const rest = load('openapi');
  for (const [path, methods] of Object.entries(rest.paths).filter(([path]) => ROUTES.test(path))) {
    for (const [method, { requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${path}`;
      keep(`${route} request`, requestBody, rest, 'rest');
      for (const status of [200, 201]) keep(`${route} ${status}`, responses?.[status], rest, 'rest');
    }
  }
  const hooks = load('openapi-webhooks');
  for (const [name, { post }] of Object.entries(hooks.webhooks)) {
    if (EVENTS.test(name)) keep(name, post.requestBody, hooks, 'hook');
  }
  writeFileSync(target, JSON.stringify(definitions));
}
