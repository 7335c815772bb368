import { throughLocals, variableOf } from '../../../csharp/flow/variables.js';
import { enclosingMember } from '../../../csharp/queries/declarations.js';
import { isSameExpression } from '../../../csharp/queries/expressions.js';
import { enclosingFunction, isLambda } from '../../../csharp/queries/functions.js';
import { invocationOf, passedTo } from '../../../csharp/queries/invocations.js';
import { numberValueOf } from '../../../csharp/queries/literals.js';
import { nameOf, receiverOf } from '../../../csharp/queries/names.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import { TASK } from '../../../csharp/symbols/type-shapes.js';
import { isValueType } from '../../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { couldBeAwaited, isBridge, isFreeToBlock } from '../../toolkit/deliberate-waits.js';
import { fieldOf } from '../../toolkit/members.js';
import { quote } from '../../toolkit/messages.js';
import { awaitedTaskOf, isCompletedTask, isTaskType, withoutConfigureAwait } from '../../toolkit/tasks.js';
import { callsMethod } from '../../toolkit/types.js';

const COMPLETION_MEMBERS =
  /^(?:Is(?:Completed|CompletedSuccessfully|Faulted|Canceled)|Status|Wait|GetAwaiter|ContinueWith)$/;
const JOINS = /^(?:When|Wait|ContinueWhen)(?:All|Any|Each)$/;

export default defineRule({
  name: 'sync-over-async',
  category: 'async',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['VSTHRD002', 'S4462', 'MA0045'],
  summary: 'A thread is blocked on a task with `.Result`, `.Wait()` or `.GetAwaiter().GetResult()`.',
  why: `The blocked thread does no work while the task may need another to finish. Under load the thread pool
    starves, and under a synchronization context the two deadlock. Await the task. Left alone are tasks that
    are already complete, and synchronous code that has no choice or runs once: console and desktop programs,
    files that block throughout, start-up, constructors, \`Dispose\`, callbacks, locks and methods that a base
    type dictates. So are the marks of a deliberate wait: a time limit, a comment, \`Task.Run\` around the
    call, and \`GetResult()\` on a method of another file or in its synchronous twin.`,
  examples: {
    bad: `string Download(HttpClient client, string url) => ↓client.GetStringAsync(url).Result;`,
    good: `async Task<string> DownloadAsync(HttpClient client, string url) => await client.GetStringAsync(url);`,
  },
  skipsTests: true,
  checks: {
    member_access_expression: checkResult,
    conditional_access_expression: checkResult,
    invocation_expression(node, context) {
      const call = invocationOf(node, 'Wait', 'GetResult', 'WaitAll', 'WaitAny');
      const isAsync = enclosingFunction(node)?.hasModifier('async') === true;
      if (call?.name === 'Wait') {
        // `Wait(0)` only polls, and synchronous code that gives a limit knows that it blocks.
        const limit = call.arguments[0]?.value;
        if (!limit || (isAsync && numberValueOf(limit) !== 0))
          checkWait(node, call.receiver, '.Wait()', context);
      } else if (call?.name === 'GetResult') {
        const task = invocationOf(call.receiver, 'GetAwaiter')?.receiver;
        // This is the form that people choose on purpose where they cannot await.
        if (task && (isAsync || couldBeAwaited(task, context.model)))
          checkWait(node, withoutConfigureAwait(task), '.GetAwaiter().GetResult()', context);
      } else if (
        call &&
        callsMethod(node, context.model, `${TASK}.${call.name}`) &&
        (isAsync || call.arguments.every(({ value }) => !isLimit(value, context.model))) &&
        !isFreeToBlock(node, context)
      ) {
        context.report(
          node,
          `\`Task.${call.name}\` blocks the thread until the tasks finish, which starves the thread pool under load and can deadlock. Await \`Task.${call.name.replace('Wait', 'When')}\` instead.`,
        );
      }
    },
  },
});

function checkResult(access: SyntaxNode, context: RuleContext): void {
  if (nameOf(access) === 'Result' && !invocationOf(passedTo(access), 'nameof'))
    checkWait(access, receiverOf(access), '.Result', context);
}

function checkWait(wait: SyntaxNode, task: SyntaxNode | undefined, how: string, context: RuleContext): void {
  const { model, report } = context;
  if (!task || !isTask(task, model) || isFreeToBlock(wait, context) || mayBeComplete(task, model)) return;
  // A task in a field is a background job, which its owner joins.
  if (!enclosingFunction(wait)?.hasModifier('async') && (fieldOf(task, model) || isBridge(wait, task, model)))
    return;
  const advice = enclosingFunction(wait)?.hasModifier('async')
    ? 'Await it instead'
    : 'Make the caller async and await it';
  report(
    wait,
    `\`${how}\` blocks the thread until ${quote(task)} finishes, which starves the thread pool under load and can deadlock. ${advice}.`,
  );
}

function isLimit(argument: SyntaxNode, model: SemanticModel): boolean {
  return isValueType(model.typeOf(argument)) === 'yes';
}

/** An unseen `LoadAsync()` that is then waited for in one of these ways is a task beyond doubt. */
function isTask(expression: SyntaxNode, model: SemanticModel): boolean {
  const type = model.typeOf(expression);
  const isUnseen = type.kind === 'unknown' && type.name === undefined;
  return isUnseen
    ? invocationOf(throughLocals(expression, model))?.name.endsWith('Async') === true
    : isTaskType(type);
}

function mayBeComplete(task: SyntaxNode, model: SemanticModel): boolean {
  if (isCompletedTask(throughLocals(task, model))) return true;
  if (invocationOf(task)) return false;
  const owner = variableOf(task, model)?.nameNode.ancestor(isLambda);
  if (owner && variableOf(task, model)?.kind === 'parameter' && invocationOf(passedTo(owner), 'ContinueWith'))
    return true;
  const earlier = (enclosingMember(task) ?? model.file.root)
    .descendantsOfType('await_expression', 'member_access_expression')
    .filter(({ end }) => end <= task.start);
  return earlier.some((node) => showsCompletion(node, task));
}

function showsCompletion(node: SyntaxNode, task: SyntaxNode): boolean {
  if (node.type === 'await_expression') {
    const awaited = awaitedTaskOf(node);
    return isSameExpression(invocationOf(awaited)?.receiver ?? awaited, task);
  }
  // The tasks that a join waited for may come back under any name, as from a list.
  return (
    JOINS.test(nameOf(node)) ||
    (COMPLETION_MEMBERS.test(nameOf(node)) && isSameExpression(receiverOf(node), task))
  );
}
