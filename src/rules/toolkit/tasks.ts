import { operandOf, unwrap } from '../../csharp/queries/expressions.js';
import { invocationOf } from '../../csharp/queries/invocations.js';
import { isMemberNamed } from '../../csharp/queries/names.js';
import { TASK, VALUE_TASK } from '../../csharp/symbols/type-shapes.js';
import type { Type } from '../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';
import { isTypeNamed } from './types.js';

/** `Task` or `ValueTask`, with or without a result. */
export function isTaskType(type: Type): boolean {
  return isTypeNamed(type, TASK, VALUE_TASK);
}

/** The `task` of `task.ConfigureAwait(false)`; any other expression as it is. Unwrapped. */
export function withoutConfigureAwait(expression: SyntaxNode): SyntaxNode {
  return invocationOf(expression, 'ConfigureAwait')?.receiver ?? unwrap(expression);
}

/** The task that an `await` waits for. */
export function awaitedTaskOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
  const node = unwrap(expression);
  const operand = node?.type === 'await_expression' ? operandOf(node) : undefined;
  return operand && withoutConfigureAwait(operand);
}

/** `Task.CompletedTask`, `Task.FromResult(...)` and their like. */
export function isCompletedTask(expression: SyntaxNode): boolean {
  const member = invocationOf(expression)?.node.field('function') ?? expression;
  return ['Task', 'ValueTask'].some((owner) =>
    isMemberNamed(member, owner, 'CompletedTask', 'FromResult', 'FromException', 'FromCanceled'),
  );
}

/** Whether a flag chooses the code, in a method that serves both synchronous and asynchronous callers. */
export function isInSynchronousBranch(node: SyntaxNode): boolean {
  const isChoice = (outer: SyntaxNode): boolean =>
    /^!?(?:is|use|run)?(?:a?sync)\w*$/i.test(outer.field('condition')?.text ?? '');
  return node.ancestor(isChoice) !== undefined;
}
