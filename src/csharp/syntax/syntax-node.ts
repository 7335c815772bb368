import type { LineRange, SourceText, Span } from '../../change/source-text.js';

const NO_NODES: readonly SyntaxNode[] = [];

/**
 * A node of the tree-sitter-c-sharp grammar, copied into plain objects: crossing into the parser for each
 * step is slow. Comments and directives are not in the tree; `ParsedFile` lists them.
 */
export class SyntaxNode implements Span, LineRange {
  /** Every child, keywords and punctuation included. */
  children: readonly SyntaxNode[] = NO_NODES;
  /** What `perNode` has worked out, by the function that did. */
  derived: Map<unknown, unknown> | undefined;

  constructor(
    readonly type: string,
    /** False for keywords and punctuation, whose type is their text. */
    readonly isNamed: boolean,
    /** The grammar's name for this node's place in its parent, such as `left` or `body`. */
    readonly fieldName: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
    readonly source: SourceText,
  ) {}

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.source.lineAt(this.start);
  }

  get endLine(): number {
    return this.source.lineAt(Math.max(this.start, this.end - 1));
  }

  get namedChildren(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed);
  }

  field(name: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.fieldName === name) return child;
    return undefined;
  }

  childOfType(type: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.type === type) return child;
    return undefined;
  }

  childrenOfType(type: string): SyntaxNode[] {
    return this.children.filter((child) => child.type === type);
  }

  hasModifier(modifier: string): boolean {
    return this.children.some((child) => child.type === 'modifier' && child.text === modifier);
  }

  contains(other: Span): boolean {
    return this.start <= other.start && other.end <= this.end;
  }

  /** The nearest ancestor that passes the test. */
  ancestor(test: (node: SyntaxNode) => boolean): SyntaxNode | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  /** Visits this node and all below it in source order. A visitor that returns false skips that node's children. */
  walk(visit: (node: SyntaxNode) => unknown): void {
    if (visit(this) === false) return;
    for (const child of this.children) child.walk(visit);
  }

  /** This node too, if it is of one of the types. */
  descendantsOfType(...types: readonly string[]): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    this.walk((node) => {
      if (types.includes(node.type)) found.push(node);
    });
    return found;
  }

  /** The smallest node that holds the span. */
  descendantAt(span: Span): SyntaxNode {
    return this.children.find((child) => child.contains(span))?.descendantAt(span) ?? this;
  }

  /** The tokens, one space apart: equal for code that differs only in layout and comments. */
  get normalizedText(): string {
    const tokens: string[] = [];
    this.walk((node) => {
      if (node.children.length === 0) tokens.push(node.text);
    });
    return tokens.join(' ');
  }
}
