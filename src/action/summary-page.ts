import { forHtml } from './escape.ts';

// The runner drops a summary of more than 1 MiB whole.
const LARGEST_BYTES = 1_000_000;

export function page(blocks: readonly string[]): string {
  const kept = ['## upkeep'];
  let bytes = 0;
  for (const block of blocks) {
    bytes += Buffer.byteLength(block) + 2;
    if (bytes > LARGEST_BYTES) {
      kept.push('The rest does not fit here. The log lists every change and error.');
      break;
    }
    kept.push(block);
  }
  return `${kept.join('\n\n')}\n`;
}

export function paragraph(text: string, kind?: 'Error' | 'Note'): string {
  return `<p>${kind ? `<strong>${kind}:</strong> ` : ''}${forHtml(text)}</p>`;
}
