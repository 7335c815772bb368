import { throughLocals, variableOf } from '../../../csharp/flow/variables.js';
import { binaryOf } from '../../../csharp/queries/expressions.js';
import { enclosingInFunction } from '../../../csharp/queries/functions.js';
import { invocationOf, type Invocation } from '../../../csharp/queries/invocations.js';
import { nameOf, receiverOf, wordsOf } from '../../../csharp/queries/names.js';
import { enclosingLoop, enclosingStatement, statementsOf } from '../../../csharp/queries/statements.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule } from '../../rule.js';
import { entityQueryOf } from '../../toolkit/entity-queries.js';
import { quote } from '../../toolkit/messages.js';
import { isOneOffCode } from '../../toolkit/one-off-code.js';
import { isKindOf } from '../../toolkit/types.js';

const RUNS_QUERY =
  /^(?:To(?:List|Array|Dictionary|HashSet)|(?:First|Single|Last)(?:OrDefault)?|Any|All|(?:Long)?Count|Sum|Min|Max|Average|Find)(?:Async)?$/;
const BATCH_WORDS = /^(?:chunk|batch|page|retr|attempt|tries|partition)/;

export default defineRule({
  name: 'ef-query-in-loop',
  category: 'efcore',
  severity: 'suggestion',
  recommended: true,
  equivalentIds: [],
  summary: 'A database query or `SaveChanges` runs once for each item of a collection.',
  why: `Each pass is a round trip, so the time grows with the number of items. Load what the loop needs with one query
    before it, and save once after it. Loops over pages, batches or attempts are left alone, and so are migrations and
    seeding, queries for a set of keys, what runs under a condition, and a save that has its own \`try\`.`,
  examples: {
    bad: `
      using Microsoft.EntityFrameworkCore;

      class Order { public int Id { get; set; } }

      IEnumerable<Order> Load(DbSet<Order> orders, int[] ids)
      {
          foreach (var id in ids) yield return orders.↓Single(order => order.Id == id);
      }`,
    good: `
      using Microsoft.EntityFrameworkCore;

      class Order { public int Id { get; set; } }

      IEnumerable<Order> Load(DbSet<Order> orders, int[] ids) => orders.Where(order => ids.Contains(order.Id)).ToList();`,
  },
  skipsTests: true,
  checks: {
    invocation_expression(node, { model, report }) {
      const call = invocationOf(node);
      const saves = /^SaveChanges(?:Async)?$/.test(call?.name ?? '');
      const loop = call && (saves || RUNS_QUERY.test(call.name)) ? enclosingLoop(node) : undefined;
      const items = loop && itemsOf(loop);
      if (!call || !loop || !items || isOneOffCode(node, model)) return;
      // What a condition picks out is often only a few of the items.
      const branch = node.ancestor(({ fieldName }) => fieldName === 'consequence');
      if (branch && loop.contains(branch)) return;
      if (saves && savesOnEachPass(call, loop, model))
        report(
          call.nameNode,
          `\`${call.name}\` makes a round trip to the database for each of ${quote(items)}. Save once, after the loop.`,
        );
      const table = saves ? undefined : tableQueriedBy(call, model);
      if (table)
        report(
          call.nameNode,
          `\`${call.name}\` queries ${quote(table)} once for each of ${quote(items)}, a round trip every time. Load the rows with one query before the loop.`,
        );
    },
  },
});

function savesOnEachPass({ node, receiver }: Invocation, loop: SyntaxNode, model: SemanticModel): boolean {
  if (!receiver || !statementsOf(loop.field('body')).includes(enclosingStatement(node) ?? node)) return false;
  const context = variableOf(receiver, model);
  return (
    isKindOf(model.typeOf(receiver), 'Microsoft.EntityFrameworkCore.DbContext') &&
    !(context && loop.contains(context.nameNode))
  );
}

/** Undefined too for a query that takes a page, or a batch of keys. */
function tableQueriedBy({ node, receiver }: Invocation, model: SemanticModel): SyntaxNode | undefined {
  const query = enclosingInFunction(node, 'query_expression') ? undefined : entityQueryOf(receiver, model);
  if (!query || !receiver || query.operators.includes('Skip')) return undefined;
  const calls = [node, throughLocals(receiver, model)].flatMap((code) =>
    code.descendantsOfType('invocation_expression'),
  );
  return calls.some((call) => invocationOf(call, 'Contains')?.receiver?.type === 'identifier')
    ? undefined
    : query.table;
}

/** The collection whose items a loop takes one by one. Undefined for batches, pages, attempts and literal lists. */
function itemsOf(loop: SyntaxNode): SyntaxNode | undefined {
  const bound =
    loop.type === 'for_statement' && loop.field('update')?.text.includes('++')
      ? binaryOf(loop.field('condition'))?.right
      : undefined;
  const items = /^(?:Count|Length)$/.test(nameOf(bound)) ? receiverOf(bound) : loop.field('right');
  if (!items || /array_creation|collection_expression/.test(items.type)) return undefined;
  const names = [...items.descendantsOfType('identifier'), loop.field('left')].map(nameOf);
  return names.flatMap(wordsOf).some((word) => BATCH_WORDS.test(word)) ? undefined : items;
}
