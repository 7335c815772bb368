import { operandOf } from '../../../csharp/queries/expressions.js';
import {
  canAwaitAt,
  enclosingFunction,
  enclosingInFunction,
  isLambda,
  returnTypeOf,
} from '../../../csharp/queries/functions.js';
import {
  invocationChainOf,
  invocationOf,
  passedTo,
  type Invocation,
} from '../../../csharp/queries/invocations.js';
import { nameOf } from '../../../csharp/queries/names.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import type { MemberSymbol } from '../../../csharp/symbols/symbols.js';
import type { ParsedFile } from '../../../csharp/syntax/parsed-file.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { awaitEdits } from '../../toolkit/fixes.js';
import { quote } from '../../toolkit/messages.js';
import { isExplained } from '../../toolkit/remarks.js';
import { isCompletedTask, isTaskType, withoutConfigureAwait } from '../../toolkit/tasks.js';

const FIRE_AND_FORGET = /Forget|^Continue|^TrySet|^(?:Await|Wait|LogExceptions?)$/;
/** Methods whose task only tells when something that was meant to go on by itself has ended. */
const SETS_OFF =
  /^(?:Broadcast|Publish|Notify|Show|InvokeAsync$)|^(?:Send|Raise|Post|Dispatch|Execute|(?:En)?[Qq]ueue|Start|Run|Schedule|Trigger)(?!\w*Async$)/;
/** A file that drops one method's task in more functions than this does so by convention. */
const HABIT = 3;
/** Calls on a mock that only record or verify. */
const MOCK_CALL = /^(?:Received|DidNotReceive|Returns|Throws|InOrder$|When)/;

export default defineRule({
  name: 'unawaited-task',
  category: 'async',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CS4014', 'VSTHRD110', 'MA0134'],
  summary: 'A call that returns a task stands alone as a statement.',
  why: `The code after it runs before the work is done, and if the work fails nobody learns of it. Await the task,
    or write \`_ =\` to show that it is meant to run unobserved. Synchronous code is left alone where it
    plainly starts something in the background: \`Task.Run\` or any call that is handed a lambda, a
    notification, a \`Send\` or \`Start\` without the \`Async\` suffix, a call under a lock or in a test, and
    a framework method whose task the whole file drops.`,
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
  if (!canWaitAt(statement, model) && isLeftToRun(call, model)) return;
  if (!enclosingFunction(statement)?.hasModifier('async') && isHabit(call, model)) return;
  report(
    expression,
    `The task that ${quote(call.node)} returns is not awaited, so the code goes on before it has finished and its exceptions are lost. Await it, or discard it with \`_ =\` if that is meant.`,
    { fix: canAwait(expression) ? awaitEdits(expression) : [] },
  );
}

/** In a function that is async or returns a task, its author had a choice. */
function canWaitAt(statement: SyntaxNode, model: SemanticModel): boolean {
  const owner = enclosingFunction(statement);
  const returned = owner && returnTypeOf(owner);
  return (
    !owner || owner.hasModifier('async') || (returned !== undefined && isTaskType(model.typeOf(returned)))
  );
}

/** The signs of work that synchronous code starts in the background on purpose. */
function isLeftToRun(call: Invocation, { file, project }: SemanticModel): boolean {
  if (project.kind === 'test' || SETS_OFF.test(call.name) || isExplained(call.node, file)) return true;
  // SignalR's proxies push to browsers.
  if (/\bClients\./.test(call.receiver?.text ?? '')) return true;
  if (
    /Background/.test(nameOf(enclosingFunction(call.node))) ||
    enclosingInFunction(call.node, 'lock_statement')
  )
    return true;
  return invocationChainOf(call.node).some(({ arguments: given }) =>
    given.some(({ value }) => isLambda(value)),
  );
}

function isHabit({ node, name }: Invocation, model: SemanticModel): boolean {
  // A method of the repository's own may have become async behind its callers' backs.
  if (model.callOf(node).viable.some(({ locations }) => locations.length > 0)) return false;
  const drops = model.file.root
    .descendantsOfType('expression_statement')
    .filter((each) => invocationOf(operandOf(each), name));
  return new Set(drops.map(enclosingFunction)).size > HABIT;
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
