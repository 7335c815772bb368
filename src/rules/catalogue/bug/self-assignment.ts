import { assignmentOf, isSameExpression, mayHaveSideEffects } from '../../../csharp/queries/expressions.js';
import { nameOf } from '../../../csharp/queries/names.js';
import { ownNameOf } from '../../../csharp/queries/own-members.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import { isMember } from '../../../csharp/symbols/symbols.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule } from '../../rule.js';
import { surroundingCodeOf } from '../../toolkit/members.js';
import { quote } from '../../toolkit/messages.js';
import { isExplained } from '../../toolkit/remarks.js';

const MAX_SLIPS = 2;

export default defineRule({
  name: 'self-assignment',
  category: 'bug',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA2245', 'CS1717', 'S1656'],
  summary: 'A variable or property is assigned to itself.',
  why: `The assignment changes nothing, so the value that was meant is never stored. Often \`this.\` is
    missing, or a parameter is misspelt. Object initializers and \`with\` expressions, where the two names
    mean different things, are left alone.`,
  examples: {
    bad: `
      string name = "";

      void Rename(string name)
      {
          ↓name = name;
      }`,
    good: `
      string name = "";

      void Rename(string name)
      {
          this.name = name;
      }`,
  },
  skipsTests: true,
  checks: {
    assignment_expression(node, { model, report }) {
      const assignment = assignmentOf(node);
      if (assignment?.operator !== '=' || node.parent?.type === 'initializer_expression') return;
      const { left, right } = assignment;
      if (isSameExpression(left, right) ? mayHaveSideEffects(left) : !isSameMember(left, right, model))
        return;
      // Controls redraw an item that is set again.
      const isIndexer =
        left.type === 'element_access_expression' && nameOf(left.field('expression')) === 'Items';
      if (isIndexer || isExplained(node, model.file) || runsForeignSetter(left, model)) return;
      report(
        node,
        `${quote(left)} is assigned to itself, so it keeps its old value. One side was meant to be something else.`,
      );
    },
  },
});

/** As in `this.name = name`, when no local has that name. */
function isSameMember(left: SyntaxNode, right: SyntaxNode, model: SemanticModel): boolean {
  const name = ownNameOf(left);
  if (name === undefined || name !== ownNameOf(right)) return false;
  const symbol = model.symbolOf(left);
  return isMember(symbol) && symbol === model.symbolOf(right);
}

/** Another object's property that is set again, in a run of such lines, is there to make its setters run. */
function runsForeignSetter(target: SyntaxNode, model: SemanticModel): boolean {
  const symbol = model.symbolOf(target);
  if (ownNameOf(target) !== undefined || !isMember(symbol) || symbol.kind !== 'property') return false;
  const repeats = surroundingCodeOf(target)
    .descendantsOfType('assignment_expression')
    .filter((each) => isSameExpression(each.field('left'), each.field('right')));
  return repeats.length > MAX_SLIPS;
}
