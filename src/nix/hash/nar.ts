import type { Hash } from 'node:crypto';
import type { Allowance } from './errors.ts';
import type { FileNode } from './file-tree.ts';

function length(size: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(size));
  return bytes;
}

function padding(size: number): Buffer {
  return Buffer.alloc((8 - (size % 8)) % 8);
}

function writeWords(hash: Hash, ...words: string[]): void {
  hash.update(
    Buffer.concat(words.flatMap((word) => [length(word.length), Buffer.from(word, 'latin1'), padding(word.length)])),
  );
}

async function writeNode(hash: Hash, node: FileNode, bytes: Allowance): Promise<void> {
  writeWords(hash, '(', 'type', node.type);
  if (node.type === 'symlink') {
    writeWords(hash, 'target', node.target);
  } else if (node.type === 'regular') {
    bytes.spend(node.size);
    writeWords(hash, ...(node.isExecutable ? ['executable', ''] : []), 'contents');
    hash.update(length(node.size));
    for await (const chunk of node.read()) hash.update(chunk);
    hash.update(padding(node.size));
  } else {
    for (const [name, child] of [...node.entries].sort(([one], [other]) => (one < other ? -1 : 1))) {
      writeWords(hash, 'entry', '(', 'name', name, 'node');
      await writeNode(hash, child, bytes);
      writeWords(hash, ')');
    }
  }
  writeWords(hash, ')');
}

/** Feeds `hash` what `nix-store --dump` would print. */
export function writeNar(hash: Hash, root: FileNode, bytes: Allowance): Promise<void> {
  writeWords(hash, 'nix-archive-1');
  return writeNode(hash, root, bytes);
}
