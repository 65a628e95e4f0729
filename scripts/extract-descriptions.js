// Cuts GitHub's published descriptions (18 MB) down to the JSON Schemas that the simulator checks itself against.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const OPERATIONS = [
  'GET /repos/{owner}/{repo}/git/blobs/{file_sha}',
  'GET /orgs/{org}/teams/{team_slug}/members',
  'GET /repos/{owner}/{repo}/activity',
  'GET /repos/{owner}/{repo}/collaborators/{username}',
  'GET /repos/{owner}/{repo}/collaborators/{username}/permission',
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/files',
  'GET /user/{account_id}',
  'POST /repos/{owner}/{repo}/issues/{issue_number}/comments',
  'POST /repos/{owner}/{repo}/issues/{issue_number}/labels',
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers',
  'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}',
  'DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}',
  'DELETE /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers',
];

const WEBHOOKS = [
  'check_run.completed',
  'check_run.created',
  'check_suite.completed',
  'issue_comment.created',
  'issue_comment.edited',
  'pull_request.labeled',
  'pull_request.opened',
  'pull_request.review_request_removed',
  'pull_request.synchronize',
  'pull_request.unlabeled',
  'pull_request_review.submitted',
  'status',
];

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

function describeOperation(source, route) {
  const [method, path] = route.split(' ');
  const operation = source.document.paths[path]?.[method.toLowerCase()];
  if (!operation) throw new Error(`@octokit/${source.name} does not describe ${route}`);
  return {
    request: bodyOf(source, operation.requestBody),
    requestRequired: operation.requestBody?.required ?? false,
    replies: mapValues(operation.responses, (reply) => bodyOf(source, reply)),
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
