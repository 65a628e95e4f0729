import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, type ResourceLimits, Worker } from 'node:worker_threads';

export interface SecondThread {
  worker: Worker;
  port: MessagePort;
  /** Settles once it has ended, in whatever way. */
  ended: Promise<unknown>;
}

/** `dataWith` is given the other end of `port`. Undefined on one core, or if no thread starts: the caller does it all. */
export function startSecondThread(
  script: URL,
  dataWith: (port: MessagePort) => object,
  resourceLimits?: ResourceLimits,
): SecondThread | undefined {
  if (availableParallelism() < 2) return undefined;
  const { port1: port, port2: theirs } = new MessageChannel();
  try {
    const worker = new Worker(script, { workerData: dataWith(theirs), transferList: [theirs], resourceLimits });
    return { worker, port, ended: once(worker, 'exit').catch(() => undefined) };
  } catch {
    return undefined;
  }
}
