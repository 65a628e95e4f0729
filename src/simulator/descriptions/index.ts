import { operationOf, replySchema, webhookSchema } from './catalogue.ts';
import { fill } from './fill.ts';
import { assertMatches } from './validate.ts';

export function checkRestRequest(method: string, pathTemplate: string, body: unknown): void {
  const { request, requestRequired } = operationOf(method, pathTemplate);
  if (!request || (body === undefined && !requestRequired)) return;
  assertMatches(request, body, `The request to ${method} ${pathTemplate}`);
}

export function checkRestReply(method: string, pathTemplate: string, status: number, body: unknown): void {
  const schema = replySchema(method, pathTemplate, status);
  const subject = `The ${status} reply to ${method} ${pathTemplate}`;
  if (schema) assertMatches(schema, body, subject);
  else if (body !== undefined && body !== null) throw new Error(`${subject} must have no body`);
}

export function checkWebhook(name: string, payload: unknown): void {
  assertMatches(webhookSchema(name, payload), payload, `The ${name} webhook`);
}

/** Completes a reply with neutral values for the required fields that the simulator does not model. */
export function restSkeleton<Body>(method: string, pathTemplate: string, status: number, partial: Body): Body {
  const schema = replySchema(method, pathTemplate, status);
  return schema ? (fill([schema], partial) as Body) : partial;
}

/** The same for a webhook; `partial.action` selects the description. */
export function webhookSkeleton<Payload>(name: string, partial: Payload): Payload {
  return fill([webhookSchema(name, partial)], partial) as Payload;
}
