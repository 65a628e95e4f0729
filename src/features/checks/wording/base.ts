import { code } from '../../../facts/markdown.ts';
import { fenced } from './review.ts';

function shellWord(text: string): string {
  return /^\w[\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Moves the commits that `from` lacks on top of `onto`. */
export function rebaseCommands(onto: string, from: string): string {
  const [target, source] = [onto, from].map((branch) => shellWord(`upstream/${branch}`));
  return fenced(`git fetch upstream\ngit rebase --onto ${target} ${source}\ngit push --force-with-lease`, 'sh');
}

export function wrongBaseText(declared: string, real: string, surplus: number): string {
  return (
    `This branch starts from ${code(real)} but is aimed at ${code(declared)}, so merging it would bring along ` +
    `${surplus} ${surplus === 1 ? 'commit' : 'commits'} from ${code(real)}. Nobody is asked to review until that is fixed.`
  );
}

export function rebaseRecipe(declared: string, real: string): string {
  return (
    `Either change the base to ${code(real)}, with **Edit** beside the title, or rebase your own commits onto ` +
    `${code(declared)} (\`upstream\` is your remote for this repository):\n\n${rebaseCommands(declared, real)}`
  );
}
