import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import {
  isMainThread,
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
  workerData,
} from 'node:worker_threads';
import { FolderTree } from '../folder-tree.ts';
import { type PlainPackage, plainPackageIn, type UsePlain } from './read.ts';

// Import this only with `import()`: the bundler then gives it a file of its own, which the second thread runs.

const BATCH = 128;

interface Task {
  root: string;
  folders: readonly string[];
  /** The next batch that neither thread has taken. */
  counter: Int32Array;
  port: MessagePort;
}

type Found = (PlainPackage | null)[];

function takeBatch({ counter, folders }: Omit<Task, 'port'>, tree: FolderTree): [number, Found] | undefined {
  const start = Atomics.add(counter, 0, BATCH);
  if (start >= folders.length) return undefined;
  return [start, folders.slice(start, start + BATCH).map((folder) => plainPackageIn(tree, folder) ?? null)];
}

function serve(task: Task): void {
  const tree = new FolderTree(task.root);
  // JSON crosses between threads faster than objects do.
  for (let batch = takeBatch(task, tree); batch; batch = takeBatch(task, tree))
    task.port.postMessage(JSON.stringify(batch));
  task.port.close();
}

function start(task: Task): Worker | undefined {
  if (availableParallelism() < 2) return undefined;
  try {
    return new Worker(new URL(import.meta.url), { workerData: { plainPackages: task }, transferList: [task.port] });
  } catch {
    return undefined;
  }
}

/**
 * Reads plain packages on a second thread, while `use` deals with them and evaluates the rest on this one. This thread
 * reads too whenever it is idle, and whatever the other fails to deliver.
 */
export async function scanInParallel(tree: FolderTree, folders: readonly string[], use: UsePlain): Promise<void> {
  const { port1: inbox, port2: port } = new MessageChannel();
  const task = { root: tree.root, folders, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = start({ ...task, port });
  const ended = worker && once(worker, 'exit').catch(() => undefined);
  const open = new Set(Array.from({ length: Math.ceil(folders.length / BATCH) }, (_, batch) => batch * BATCH));
  function work(): void {
    for (;;) {
      const mail = receiveMessageOnPort(inbox);
      const batch = mail ? (JSON.parse(mail.message as string) as [number, Found]) : takeBatch(task, tree);
      if (!batch) return;
      const [first, found] = batch;
      open.delete(first);
      for (const [offset, plain] of found.entries()) use(first + offset, plain ?? undefined);
    }
  }
  try {
    work();
    if (open.size > 0) await ended;
    work();
  } finally {
    inbox.close();
    void worker?.terminate();
  }
  for (const first of open)
    for (const [offset, folder] of folders.slice(first, first + BATCH).entries())
      use(first + offset, plainPackageIn(tree, folder));
}

if (!isMainThread && workerData?.plainPackages) serve(workerData.plainPackages as Task);
