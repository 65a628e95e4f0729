import { Refusal } from '../errors.ts';
import { prepareOperation, Timeout } from '../graphql/operation.ts';
import { answerRest, described, endpointFor, refusalAnswer } from '../rest/answer.ts';
import type { Answer } from '../rest/route.ts';
import type { Model } from '../state/model.ts';
import type { Meter, Resource } from './meter.ts';

export const LIMIT_MESSAGES = {
  primary: 'API rate limit exceeded for this installation.',
  secondary: 'You have exceeded a secondary rate limit. Please wait a few minutes before you try again.',
};

// GitHub says that a timeout costs further points, but not how many.
const TIMEOUT_PENALTY = 10;

/** A request that is understood, but not yet charged or carried out. */
export interface Call {
  isWrite: boolean;
  serve(): Answer;
}

export function failure(error: unknown): Answer {
  if (error instanceof Refusal) return refusalAnswer(error);
  return { status: 500, body: { message: `The simulator failed: ${error instanceof Error ? error.message : error}` } };
}

function withHeaders(headers: Record<string, string>, produce: () => Answer): Answer {
  let answer: Answer;
  try {
    answer = produce();
  } catch (error) {
    answer = failure(error);
  }
  return { ...answer, headers: { ...headers, ...answer.headers } };
}

export function graphqlCall(model: Model, meter: Meter, body: unknown): Call {
  const { points: cost, isMutation: isWrite, run } = prepareOperation(body);
  function serve(): Answer {
    const { refused, headers } = meter.charge({ resource: 'graphql', endpoint: 'POST /graphql', cost, isWrite });
    return withHeaders(headers, () => {
      if (refused === 'secondary') throw new Refusal(403, LIMIT_MESSAGES.secondary);
      const exhausted = { errors: [{ type: 'RATE_LIMITED', message: LIMIT_MESSAGES.primary }] };
      try {
        return { status: 200, body: refused ? exhausted : run(model, meter.allowance('graphql')) };
      } catch (error) {
        if (error instanceof Timeout) meter.penalise(TIMEOUT_PENALTY);
        throw error;
      }
    });
  }
  return { isWrite, serve };
}

/** Asking costs nothing. */
function rateLimits(meter: Meter): Answer {
  const [core, graphql] = (['core', 'graphql'] as Resource[]).map((resource) => {
    const { limit, used, resets } = meter.allowance(resource);
    return { limit, used, remaining: limit - used, reset: resets / 1000 };
  });
  const answer = { status: 200, headers: meter.headers('core'), body: { resources: { core, graphql }, rate: core } };
  return described('GET', '/rate_limit', answer);
}

export function restCall(model: Model, meter: Meter, method: string, url: URL, body: unknown, storage: string): Call {
  const isWrite = method !== 'GET';
  function serve(): Answer {
    if (`${method} ${url.pathname}` === 'GET /rate_limit') return rateLimits(meter);
    const endpoint = endpointFor(method, url);
    const demand = { resource: 'core', endpoint: `${method} ${endpoint.template}`, cost: 1, isWrite } as const;
    const { refused, headers } = meter.charge(demand);
    return withHeaders(headers, () => {
      if (refused) throw new Refusal(403, LIMIT_MESSAGES[refused]);
      return answerRest(model, endpoint, url, body, storage);
    });
  }
  return { isWrite, serve };
}
