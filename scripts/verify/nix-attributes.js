// Asks real Nix for every derivation that its own traversal finds in a nixpkgs checkout, with aliases off.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const QUERY = fileURLToPath(new URL('./attributes.nix', import.meta.url));
const BATCH = 256;

/** A session of `nix repl` outlives errors that `tryEval` cannot catch: a missing file, a builtin of a newer Nix. */
function openRepl(root) {
  // The repl has no read-only mode, so it needs a store that it can write to.
  const store = mkdtempSync(join(tmpdir(), 'upkeep-store-'));
  process.on('exit', () => spawnSync('sh', ['-c', 'chmod -R u+w "$0"; rm -rf "$0"', store]));
  const options = ['--extra-experimental-features', 'nix-command', '--store', store];
  const child = spawn('nix', ['repl', ...options], { stdio: ['pipe', 'ignore', 'pipe'] });
  const lines = createInterface({ input: child.stderr })[Symbol.asyncIterator]();
  child.stdin.write(`query = import ${JSON.stringify(QUERY)} { root = ${JSON.stringify(root)}; }\n`);
  async function ask(expression) {
    child.stdin.write(`builtins.trace "answer \${builtins.toJSON (${expression})}" 0\nbuiltins.trace "over" 0\n`);
    let answer;
    for (let line = await lines.next(); line.value !== 'trace: over'; line = await lines.next()) {
      if (line.done) throw new Error('nix repl ended early');
      if (line.value.startsWith('trace: answer ')) answer = JSON.parse(line.value.slice('trace: answer '.length));
    }
    return answer;
  }
  return { ask, close: () => child.stdin.end() };
}

/** `failed` holds the attribute paths on which Nix gives up. */
export async function askNix(root) {
  const repl = openRepl(root);
  const [attributes, failed] = [[], []];
  async function visit(path) {
    const list = `[ ${path.map((name) => JSON.stringify(name)).join(' ')} ]`;
    const names = await repl.ask(`query.namesAt ${list}`);
    if (!names) return void failed.push(path);
    async function range(from, count) {
      const found = await repl.ask(`query.membersAt ${list} ${from} ${count}`);
      if (found) for (const member of found) member.isSet ? await visit(member.path) : attributes.push(member);
      else if (count === 1) failed.push([...path, names[from]]);
      else {
        await range(from, count >> 1);
        await range(from + (count >> 1), count - (count >> 1));
      }
    }
    for (let from = 0; from < names.length; from += BATCH) await range(from, Math.min(BATCH, names.length - from));
  }
  await visit([]);
  repl.close();
  return { attributes, failed };
}
