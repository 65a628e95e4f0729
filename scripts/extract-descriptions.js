// Cuts GitHub's published descriptions (18 MB) down to the JSON Schemas that the simulator checks itself against.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const SOURCES = ['../src/simulator/github/rest/', '../src/simulator/github/http/'];

/** The simulator writes each route that it serves as one literal, such as 'GET /user/{account_id}'. */
function routesIn(folder) {
  const url = new URL(folder, import.meta.url);
  const code = readdirSync(url).map((name) => readFileSync(new URL(name, url), 'utf8'));
  return code.join('').match(/(?<=')(GET|POST|PUT|PATCH|DELETE) \/(?!graphql)[\w/{}-]+(?=')/g);
}

const OPERATIONS = [...new Set(SOURCES.flatMap(routesIn))];

const WEBHOOK_ACTIONS = {
  check_run: 'created completed',
  check_suite: 'completed',
  installation: 'created deleted',
  issue_comment: 'created edited deleted',
  issues: 'opened edited closed reopened labeled unlabeled',
  merge_group: 'checks_requested',
  pull_request: `opened edited closed reopened labeled unlabeled synchronize ready_for_review converted_to_draft
    review_requested review_request_removed enqueued dequeued auto_merge_enabled auto_merge_disabled`,
  pull_request_review: 'submitted edited dismissed',
  workflow_run: 'requested completed',
};

const WEBHOOKS = Object.entries(WEBHOOK_ACTIONS)
  .flatMap(([event, actions]) => actions.split(/\s+/).map((action) => `${event}.${action}`))
  .concat('status');

const ANNOTATION = /^(title|description|examples?|default|deprecated|readOnly|discriminator|nullable|x-.*)$/;

const schemas = {};

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

function load(name) {
  const file = new URL(import.meta.resolve(`@octokit/${name}/generated/api.github.com.json`));
  return { name, document: JSON.parse(readFileSync(file, 'utf8')) };
}

function follow(source, node) {
  if (!node?.$ref) return node;
  const [, ...path] = node.$ref.split('/');
  return path.reduce((parent, key) => parent[key], source.document);
}

/** Both descriptions have schemas of one name that differ, so each is filed under its source. */
function reference(source, node) {
  const id = `${source.name}.${node.$ref.split('/').at(-1)}`;
  if (!(id in schemas)) {
    // Claimed before converting, since a schema may refer to itself.
    schemas[id] = {};
    schemas[id] = convert(source, follow(source, node));
  }
  return id;
}

/** OpenAPI 3.0's `nullable` is not JSON Schema. */
function orNull(schema) {
  if (!schema.type || schema.allOf || schema.anyOf || schema.oneOf) return { anyOf: [schema, { type: 'null' }] };
  return { ...schema, type: [schema.type, 'null'], ...(schema.enum && { enum: [...new Set([...schema.enum, null])] }) };
}

function convert(source, node) {
  if (typeof node !== 'object') return node;
  const schema = Object.fromEntries(Object.entries(node).filter(([key]) => !ANNOTATION.test(key)));
  if (node.$ref) schema.$ref = reference(source, node);
  if (node.properties) schema.properties = mapValues(node.properties, (inner) => convert(source, inner));
  for (const key of ['items', 'additionalProperties', 'not']) {
    if (key in node) schema[key] = convert(source, node[key]);
  }
  for (const key of ['allOf', 'anyOf', 'oneOf']) {
    if (key in node) schema[key] = node[key].map((inner) => convert(source, inner));
  }
  return node.nullable ? orNull(schema) : schema;
}

function bodyOf(source, message) {
  const schema = follow(source, message)?.content?.['application/json']?.schema;
  return schema ? convert(source, schema) : null;
}

/** The alternatives of some replies overlap, so that no value would match exactly one. */
function replyOf(source, message) {
  const body = bodyOf(source, message);
  return body?.oneOf ? { anyOf: body.oneOf } : body;
}

function describeOperation(source, route) {
  const [method, path] = route.split(' ');
  const operation = source.document.paths[path]?.[method.toLowerCase()];
  if (!operation) throw new Error(`@octokit/${source.name} does not describe ${route}`);
  return {
    request: bodyOf(source, operation.requestBody),
    requestRequired: operation.requestBody?.required ?? false,
    replies: mapValues(operation.responses, (reply) => replyOf(source, reply)),
  };
}

function describeWebhook(source, event) {
  const webhook = source.document.webhooks[event.replaceAll(/[._]/g, '-')];
  if (!webhook) throw new Error(`@octokit/${source.name} does not describe ${event}`);
  return bodyOf(source, webhook.post.requestBody);
}

const rest = load('openapi');
const hooks = load('openapi-webhooks');
const descriptions = {
  operations: Object.fromEntries(OPERATIONS.map((route) => [route, describeOperation(rest, route)])),
  webhooks: Object.fromEntries(WEBHOOKS.map((event) => [event, describeWebhook(hooks, event)])),
  error: convert(rest, { $ref: '#/components/schemas/basic-error' }),
  schemas,
};

// Renamed into place, so that a running simulator never reads half a file.
const dist = new URL('../dist/', import.meta.url);
const draft = new URL(`github-descriptions.${process.pid}.tmp`, dist);
mkdirSync(dist, { recursive: true });
writeFileSync(draft, JSON.stringify(descriptions));
renameSync(draft, new URL('github-descriptions.json', dist));
