import type { PackedTree } from './packed-tree.js';

/** About two million lines. What does not fit is parsed again. */
const MAX_KEPT_BYTES = 256_000_000;

/** Carries trees from the indexing of files to their checking, so that a scan parses each file once. */
export class KeptTrees {
  private readonly trees = new Map<string, PackedTree>();
  private keptBytes = 0;

  /** @param paths The files that will be parsed again. */
  constructor(private readonly paths: ReadonlySet<string>) {}

  wants(path: string): boolean {
    return this.keptBytes < MAX_KEPT_BYTES && this.paths.has(path);
  }

  keep(text: string, tree: PackedTree): void {
    this.trees.set(text, tree);
    this.keptBytes += text.length + tree.cells.byteLength;
  }

  take(text: string): PackedTree | undefined {
    const tree = this.trees.get(text);
    this.trees.delete(text);
    return tree;
  }
}
