import { randomUUID } from 'node:crypto';
import { NixError, nixFailure, nixValue, runExpression } from './run-nix.ts';

export interface Question<Item> {
  /** A Nix expression that all items share. If it fails, the whole question does. */
  subject: string;
  /** A Nix function of the subject and one item. */
  ask: string;
  items: readonly Item[];
  /** For each run of Nix. */
  timeoutMs: number;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** `thrown` is how a package declines, say on another platform; any other failure is a fault. */
export type Answer = { value: unknown } | { failure: string; thrown?: true };

// Nix frees little while it runs, so a fresh process for each batch bounds its memory.
const BATCH_SIZE = 3000;

function program({ subject, ask }: Question<unknown>, batch: readonly unknown[], mark: string): string {
  return `let
    subject = ${subject};
    ask = ${ask};
    say = index: value: builtins.trace "${mark} \${builtins.toJSON [ index value ]} ${mark}" (index + 1);
    step = index: item:
      let tried = builtins.tryEval (let value = ask subject item; in builtins.deepSeq value value);
      in say index (if tried.success then { inherit (tried) value; }
        else { failure = "it throws or fails an assertion"; thrown = true; });
  in builtins.seq subject (builtins.seq (say (-1) null) (builtins.foldl' step 0 ${nixValue(batch)}))`;
}

/**
 * One answer per item. Nix cannot catch most errors, so answers are streamed as traces: when Nix stops,
 * the item it was at is the faulty one, and the next run starts after it.
 */
export async function evaluateEach<Item>(question: Question<Item>): Promise<Answer[]> {
  const { items, timeoutMs, onProgress } = question;
  const answers: Answer[] = [];
  const mark = randomUUID();
  while (answers.length < items.length) {
    const start = answers.length;
    const batch = items.slice(start, start + BATCH_SIZE);
    let started = false;
    const result = await runExpression(program(question, batch, mark), {
      timeoutMs,
      onLine(line: string): void {
        // A line that Nix was killed in the middle of lacks the closing mark.
        if (!line.startsWith(`trace: ${mark} `) || !line.endsWith(` ${mark}`)) return;
        const [index, answer] = JSON.parse(line.slice(line.indexOf('['), -mark.length)) as [number, Answer];
        started = true;
        if (index >= 0) answers[start + index] = answer;
        onProgress?.(answers.length, items.length);
      },
    });
    if (!started || result.timedOut) throw new NixError(nixFailure(result));
    if (answers.length < start + batch.length) answers.push({ failure: nixFailure(result) });
  }
  return answers;
}
