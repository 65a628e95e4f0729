import { isMainThread, type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type SecondThread, startSecondThread } from '../../../../support/second-thread.ts';
import { CAN_OPEN_BLINDLY, FolderTree, fillFromFile } from '../../../folder-tree.ts';
import { putOtherThreadsLast } from '../engine.ts';
import { type PlainPackage, plainPackageFrom, plainPackageIn, type UsePlain } from './read.ts';

// Import this only with `import()`: the bundler then gives it a file of its own, which the second thread runs.

const BATCH = 128;
const NOT_PLAIN = '?';
/** Nothing that the second thread makes outlives a batch, and a small heap has fewer fresh pages to touch. */
const YOUNG_MEBIBYTES = 3;

interface Task {
  root: string;
  /** Joined by NUL. One that the tree does not vouch for is left empty. */
  folders: string;
  /** The next batch that neither thread has taken. */
  counter: Int32Array;
}

let waiting: SecondThread | undefined;

function readVouched(tree: FolderTree, folder: string): PlainPackage | undefined {
  if (!CAN_OPEN_BLINDLY) return plainPackageIn(tree, folder);
  return plainPackageFrom((memory, offset, room) =>
    fillFromFile(`${tree.root}/${folder}/package.nix`, memory, offset, room),
  );
}

/**
 * The next batch as one text, which crosses between threads much faster than objects do: its first index, then for each
 * folder a version and what it lists, all ended by NUL.
 */
function takeBatch(counter: Int32Array, folders: readonly string[], tree: FolderTree): string | undefined {
  const first = Atomics.add(counter, 0, BATCH);
  if (first >= folders.length) return undefined;
  let batch = `${first}\0`;
  for (const folder of folders.slice(first, first + BATCH)) {
    const plain = folder && readVouched(tree, folder);
    batch += plain ? `${plain.version}\0${plain.listed}\0` : `\0${NOT_PLAIN}\0`;
  }
  return batch;
}

/** Gives the batch's first index. */
function useBatch(batch: string, use: UsePlain): number {
  const fields = batch.split('\0');
  const first = Number(fields[0]);
  for (let at = 2; at < fields.length; at += 2) {
    const listed = fields[at] as string;
    use(first + (at >> 1) - 1, listed === NOT_PLAIN ? undefined : { version: fields[at - 1] as string, listed });
  }
  return first;
}

function serve(port: MessagePort, { root, folders: joined, counter }: Task): void {
  const folders = joined.split('\0');
  const tree = new FolderTree(root);
  for (let batch = takeBatch(counter, folders, tree); batch; batch = takeBatch(counter, folders, tree))
    port.postMessage(batch);
  port.close();
}

function start(): SecondThread | undefined {
  const limits = { maxYoungGenerationSizeMb: YOUNG_MEBIBYTES };
  const thread = startSecondThread(new URL(import.meta.url), (port) => ({ plainPackages: port }), limits);
  thread?.worker.unref();
  return thread;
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
  putOtherThreadsLast();
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const vouched = folders.map((folder) => (tree.isFolder(folder) ? folder : ''));
  thread?.worker.ref();
  thread?.port.postMessage({ root: tree.root, folders: vouched.join('\0'), counter } satisfies Task);
  const open = new Set(Array.from({ length: Math.ceil(folders.length / BATCH) }, (_, batch) => batch * BATCH));
  function work(): void {
    for (;;) {
      const mail = thread && receiveMessageOnPort(thread.port);
      const batch = mail ? (mail.message as string) : takeBatch(counter, vouched, tree);
      if (!batch) return;
      open.delete(useBatch(batch, use));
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
