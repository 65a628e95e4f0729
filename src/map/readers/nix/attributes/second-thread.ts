import { isMainThread, type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { startSecondThread } from '../../../../support/second-thread.ts';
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
type Shared = Task & { taken: Int32Array; port: MessagePort };

function serve({ root, layout, overlay, names, taken, port }: Shared): void {
  const walker = new Walker(new FolderTree(root), layout, overlay);
  // JSON crosses between threads faster than objects do.
  for (let next = 0; Atomics.add(taken, 0, 1) < names.length; next++)
    port.postMessage(JSON.stringify(walker.below(names[next] as string)));
}

/** The threads start from opposite ends, since names that are alike share most of what is evaluated for them. */
export async function walkInParallel(task: Task, walker: Walker, progress?: Progress): Promise<PackageFacts[]> {
  const { names } = task;
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const thread = startSecondThread(new URL(import.meta.url), (port) => ({
    attributes: { ...task, taken, port } satisfies Shared,
  }));
  const first: PackageFacts[][] = [];
  const last: PackageFacts[][] = [];
  function readMail(): void {
    if (!thread) return;
    for (let mail = receiveMessageOnPort(thread.port); mail; mail = receiveMessageOnPort(thread.port))
      first.push(JSON.parse(mail.message as string) as PackageFacts[]);
  }
  for (let done = Atomics.add(taken, 0, 1); done < names.length; done = Atomics.add(taken, 0, 1)) {
    last.push(walker.below(names.at(-1 - last.length) as string));
    readMail();
    if (last.length % 50 === 0) progress?.(done, names.length);
  }
  await thread?.ended;
  readMail();
  thread?.port.close();
  const between = names.slice(first.length, names.length - last.length).map((name) => walker.below(name));
  return [...first, ...between, ...last.reverse()].flat();
}

if (!isMainThread && workerData?.attributes) serve(workerData.attributes as Shared);
