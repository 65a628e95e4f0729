import { type Answer, badGateway, type Outcome, RefusedAct, rateLimited, type SeenRequest } from '../github/index.ts';
import type { ActStep, Step } from './step-schema.ts';

const RETRY_AFTER_SECONDS = 30;
const FAULTS = {
  'bad-gateway': badGateway,
  'rate-limit': () => rateLimited(RETRY_AFTER_SECONDS),
  drop: () => 'drop' as const,
};

export type Disturbance = Extract<Step, { kind: 'fault' | 'meanwhile' }>;

/** The faults, and the acts in the middle, that wait for the next run. */
export class Disturbances {
  readonly #seen: Map<Disturbance, number> = new Map();
  readonly #act: (step: ActStep) => void;
  #refusal: unknown;

  constructor(act: (step: ActStep) => void) {
    this.#act = act;
  }

  add(step: Disturbance): void {
    this.#seen.set(step, 0);
  }

  intercept({ method, path, query = '' }: SeenRequest, serve: () => Answer): Outcome {
    const due = [...this.#seen.keys()].filter((step) => this.#isDue(step, `${method} ${path} ${query}`));
    const fault = due.find((step) => step.kind === 'fault');
    this.#interrupt(due.filter((step) => !step.with.after));
    const answer = !fault || fault.with.after ? serve() : undefined;
    this.#interrupt(due.filter((step) => step.with.after));
    return fault ? FAULTS[fault.with.kind]() : (answer ?? badGateway());
  }

  /** One that never struck would leave the case testing something else than it says. */
  finishRun(): void {
    const [idle] = [...this.#seen].find(([step, seen]) => seen <= step.with.skip) ?? [];
    this.#seen.clear();
    if (this.#refusal) throw this.#refusal;
    if (idle) throw new RefusedAct(`the bot made no request for the ${idle.kind} at /${idle.with.at}/`);
  }

  #isDue(step: Disturbance, request: string): boolean {
    if (!new RegExp(step.with.at, 'is').test(request)) return false;
    const seen = this.#seen.get(step) ?? 0;
    this.#seen.set(step, seen + 1);
    return seen >= step.with.skip && seen < step.with.skip + (step.kind === 'fault' ? step.with.times : 1);
  }

  #interrupt(due: Disturbance[]): void {
    try {
      for (const step of due) if (step.kind === 'meanwhile') step.with.steps.forEach(this.#act);
    } catch (error) {
      this.#refusal ??= error;
    }
  }
}
