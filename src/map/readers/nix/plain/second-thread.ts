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
import { CAN_OPEN_BLINDLY, FolderTree, readInFolder } from '../../../folder-tree.ts';
import type { Tree } from '../../../tree.ts';
import { type PlainPackage, plainPackageIn, type UsePlain } from './read.ts';

// Import this only with `import()`: the bundler then gives it a file of its own, which the second thread runs.

const BATCH = 128;
/** Nothing that the second thread makes outlives a batch, and a small heap has fewer fresh pages to touch. */
const YOUNG_MEBIBYTES = 3;

interface Task {
  root: string;
  /** Joined by NUL. One that the tree does not vouch for is left empty. */
  folders: string;
  /** The next batch that neither thread has taken. */
  counter: Int32Array;
}

interface Thread {
  worker: Worker;
  port: MessagePort;
  ended: Promise<unknown>;
}

type Found = (PlainPackage | null)[];

let waiting: Thread | undefined;

function takeBatch(
  counter: Int32Array,
  folders: readonly string[],
  tree: Pick<Tree, 'read'>,
): [number, Found] | undefined {
  const start = Atomics.add(counter, 0, BATCH);
  if (start >= folders.length) return undefined;
  return [start, folders.slice(start, start + BATCH).map((folder) => (folder && plainPackageIn(tree, folder)) || null)];
}

function serve(port: MessagePort, { root, folders: joined, counter }: Task): void {
  const folders = joined.split('\0');
  const tree = CAN_OPEN_BLINDLY ? { read: (path: string) => readInFolder(root, path) } : new FolderTree(root);
  // JSON crosses between threads faster than objects do.
  for (let batch = takeBatch(counter, folders, tree); batch; batch = takeBatch(counter, folders, tree))
    port.postMessage(JSON.stringify(batch));
  port.close();
}

function start(): Thread | undefined {
  if (availableParallelism() < 2) return undefined;
  const { port1: port, port2: theirs } = new MessageChannel();
  try {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: { plainPackages: theirs },
      transferList: [theirs],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEBIBYTES },
    });
    worker.unref();
    return { worker, port, ended: once(worker, 'exit').catch(() => undefined) };
  } catch {
    return undefined;
  }
}

/** Lets the second thread start up while this one lists the folders. If no scan follows, it holds nothing up. */
export function expectScan(): void {
  waiting ??= start();
}

/**
 * Reads plain packages on a second thread, while `use` deals with them and evaluates the rest on this one. This thread
 * reads too whenever it is idle, and whatever the other fails to deliver.
 */
export async function scanInParallel(tree: FolderTree, folders: readonly string[], use: UsePlain): Promise<void> {
  const thread = waiting ?? start();
  waiting = undefined;
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const vouched = folders.map((folder) => (tree.isFolder(folder) ? folder : ''));
  thread?.worker.ref();
  thread?.port.postMessage({ root: tree.root, folders: vouched.join('\0'), counter } satisfies Task);
  const open = new Set(Array.from({ length: Math.ceil(folders.length / BATCH) }, (_, batch) => batch * BATCH));
  function work(): void {
    for (;;) {
      const mail = thread && receiveMessageOnPort(thread.port);
      const batch = mail ? (JSON.parse(mail.message as string) as [number, Found]) : takeBatch(counter, folders, tree);
      if (!batch) return;
      const [first, found] = batch;
      open.delete(first);
      for (let offset = 0; offset < found.length; offset++) use(first + offset, found[offset] ?? undefined);
    }
  }
  try {
    work();
    if (open.size > 0) await thread?.ended;
    work();
  } finally {
    thread?.port.close();
    void thread?.worker.terminate();
  }
  for (const first of open)
    for (const [offset, folder] of folders.slice(first, first + BATCH).entries())
      use(first + offset, plainPackageIn(tree, folder));
}

const inbox = isMainThread ? undefined : (workerData?.plainPackages as MessagePort | undefined);
inbox?.once('message', (task: Task) => serve(inbox, task));
