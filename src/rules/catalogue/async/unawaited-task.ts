import { operandOf } from '../../../csharp/queries/expressions.js';
import { canAwaitAt, enclosingFunction, isLambda, returnTypeOf } from '../../../csharp/queries/functions.js';
import { invocationChainOf, invocationOf, passedTo } from '../../../csharp/queries/invocations.js';
import type { MemberSymbol } from '../../../csharp/symbols/symbols.js';
import { TASK } from '../../../csharp/symbols/type-shapes.js';
import type { ParsedFile } from '../../../csharp/syntax/parsed-file.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { awaitEdits } from '../../toolkit/fixes.js';
import { quote } from '../../toolkit/messages.js';
import { isCompletedTask, isTaskType, withoutConfigureAwait } from '../../toolkit/tasks.js';
import { callsMethod } from '../../toolkit/types.js';

const FIRE_AND_FORGET = /Forget|^ContinueWith$/;
/** Calls on a mock that only record or verify. */
const MOCK_CALL = /^(?:Received|DidNotReceive|Returns|Throws|InOrder$|When)/;

export default defineRule({
  name: 'unawaited-task',
  category: 'async',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CS4014', 'VSTHRD110', 'MA0134'],
  summary: 'A call that returns a task stands alone as a statement.',
  why: `The code after it runs before the work is done, and if the work fails nobody learns of it. Await the
    task, or write \`_ =\` to show that it is meant to run unobserved. \`Task.Run\` in a synchronous method says
    as much, and is left alone.`,
  examples: {
    bad: `
      async Task CopyAsync(string from, string to)
      {
          ↓File.WriteAllTextAsync(to, await File.ReadAllTextAsync(from));
      }`,
    good: `
      async Task CopyAsync(string from, string to)
      {
          await File.WriteAllTextAsync(to, await File.ReadAllTextAsync(from));
      }`,
  },
  fixable: true,
  checks: {
    expression_statement: checkDropped,
    arrow_expression_clause(clause, context) {
      if (clause.parent && returnTypeOf(clause.parent)?.text === 'void') checkDropped(clause, context);
    },
  },
});

function checkDropped(statement: SyntaxNode, { file, model, report }: RuleContext): void {
  const expression = operandOf(statement);
  const call = invocationOf(expression && withoutConfigureAwait(expression));
  if (
    !expression ||
    !call ||
    !model.mayCall(call.node, mayReturnTask) ||
    !isTaskType(model.typeOf(call.node))
  )
    return;
  if (FIRE_AND_FORGET.test(call.name) || isCompletedTask(call.node) || isOnMock(call.node)) return;
  if (followsConditionalCode(statement, file)) return;
  const startsWork = callsMethod(call.node, model, `${TASK}.Run`, `${TASK}Factory.StartNew`);
  if (startsWork && !enclosingFunction(statement)?.hasModifier('async')) return;
  report(
    expression,
    `The task that ${quote(call.node)} returns is not awaited, so the code goes on before it has finished and its exceptions are lost. Await it, or discard it with \`_ =\` if that is meant.`,
    { fix: canAwait(expression) ? awaitEdits(expression) : [] },
  );
}

function mayReturnTask({ type }: MemberSymbol): boolean {
  return type.kind === 'type-parameter' || isTaskType(type);
}

/** An `#if` just before the call may hold the `await` or the assignment that another build gives it. */
function followsConditionalCode(statement: SyntaxNode, { source, inactive }: ParsedFile): boolean {
  return inactive.some(
    ({ start, end }) =>
      source.lineAt(end) === statement.line - 1 &&
      /(?:=|await|return)$/.test(source.text.slice(start, end).trimEnd()),
  );
}

/** After `?.` the task may be null. */
function canAwait(task: SyntaxNode): boolean {
  const mayBeNull = invocationChainOf(task).some(({ node }) => node.field('function')?.text.includes('?.'));
  return canAwaitAt(task) && !mayBeNull;
}

function isOnMock(call: SyntaxNode): boolean {
  if (/\b(?:Arg|It)\.(?:Any|Is)/.test(call.text)) return true;
  const lambda = call.ancestor(isLambda);
  const around = invocationOf(lambda && passedTo(lambda));
  const calls = [...invocationChainOf(call), ...(around ? [around] : [])];
  return calls.some(({ name }) => MOCK_CALL.test(name) && !/^When(?:All|Any)$|Async$/.test(name));
}
