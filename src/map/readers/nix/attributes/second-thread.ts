import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { FolderTree } from '../../../folder-tree.ts';
import type { Progress } from '../../../reader.ts';
import type { Layout, PackageFacts } from '../../../types.ts';
import { Walker } from './walk.ts';

// Import this only with `import()`: the bundler then gives it a file of its own, which the second thread runs.

export interface Task {
  root: string;
  layout: Layout;
  overlay: string | undefined;
  names: readonly string[];
}

/** `taken` counts the names that either thread has begun. */
type Shared = Task & { taken: Int32Array };

function serve({ root, layout, overlay, names, taken }: Shared): void {
  const walker = new Walker(new FolderTree(root), layout, overlay);
  for (let next = 0; Atomics.add(taken, 0, 1) < names.length; next++)
    parentPort?.postMessage(walker.below(names[next] as string));
}

/** What the other thread has found for the first names, once it has ended in whatever way. */
async function fromSecondThread(task: Shared): Promise<PackageFacts[][]> {
  const found: PackageFacts[][] = [];
  if (availableParallelism() < 2) return found;
  try {
    const worker = new Worker(new URL(import.meta.url), { workerData: { attributes: task } });
    worker.on('message', (facts: PackageFacts[]) => found.push(facts));
    await once(worker, 'exit');
  } catch {
    // The first thread does the rest.
  }
  return found;
}

/** The threads start from opposite ends, since names that are alike share most of what is evaluated for them. */
export async function walkInParallel(task: Task, walker: Walker, progress?: Progress): Promise<PackageFacts[]> {
  const { names } = task;
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const delivery = fromSecondThread({ ...task, taken });
  const last: PackageFacts[][] = [];
  for (let done = Atomics.add(taken, 0, 1); done < names.length; done = Atomics.add(taken, 0, 1)) {
    last.push(walker.below(names.at(-1 - last.length) as string));
    if (last.length % 50 === 0) progress?.(done, names.length);
  }
  const first = await delivery;
  const between = names.slice(first.length, names.length - last.length).map((name) => walker.below(name));
  return [...first, ...between, ...last.reverse()].flat();
}

if (!isMainThread && workerData?.attributes) serve(workerData.attributes as Shared);
