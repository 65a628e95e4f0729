import { resolve } from 'node:path';
import type { Config } from '../config/schema.ts';
import { memo } from '../memo.ts';
import { Unknown, type Value } from '../nix/values.ts';
import { FolderTree } from '../ownership/folder-tree.ts';
import { Ownership } from '../ownership/ownership.ts';
import type { Tree } from '../ownership/tree.ts';
import { MAIN_SYSTEM, overlayFor } from './plan/overlay.ts';
import { skip } from './stop.ts';

export interface View {
  /** Files to read in place of those on disk; null for none. */
  files?: ReadonlyMap<string, string | null>;
  system?: string;
}

/** A checkout or a plain folder, read through the evaluator with the fetchers modelled. */
export class WorkTree {
  readonly root: string;
  readonly config: Config;
  readonly files: Tree;
  readonly #borrowed: Tree | undefined;
  readonly #systems: Map<string, Ownership> = new Map();

  constructor(root: string, config: Config, borrowed?: Tree) {
    this.root = resolve(root);
    this.config = config;
    this.files = new FolderTree(this.root);
    this.#borrowed = borrowed;
  }

  ownership(system: string = MAIN_SYSTEM): Ownership {
    return memo(
      this.#systems,
      system,
      () => new Ownership(this.files, this.config.layout, { overlay: overlayFor(system), borrowed: this.#borrowed }),
    );
  }

  async inspect<Answer>(folder: string, question: (pkg: Value) => Answer, view: View = {}): Promise<Answer> {
    const answer = await this.ownership(view.system).inspect(folder, question, view.files);
    if (answer === undefined) skip(`${folder} holds no package`);
    return answer instanceof Unknown ? skip(`it cannot be read without Nix: ${answer.reason}`) : answer;
  }
}
