import { hasAttribute } from '../../csharp/queries/declarations.js';
import { mayHaveSideEffects } from '../../csharp/queries/expressions.js';
import { enclosingFunction, isLambda } from '../../csharp/queries/functions.js';
import { argumentsOf, invocationOf, passedTo } from '../../csharp/queries/invocations.js';
import type { SemanticModel } from '../../csharp/semantics/semantic-model.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';

const PURE_METHOD =
  /^System\.(?:(?:String|Char|Math|MathF|DateTime|DateTimeOffset|DateOnly|TimeOnly|TimeSpan|Collections\.Immutable\.I?Immutable(?!Interlocked)\w+)\.\w+|IO\.Path\.(?:Combine|Join|ChangeExtension))$/;

/** Whether it calls a framework method that changes nothing and only works out a result. */
export function isPureCall(call: SyntaxNode, model: SemanticModel): boolean {
  if (!model.mayCall(call, ({ fullName }) => PURE_METHOD.test(fullName))) return false;
  const { fullName = '', receiver } = model.callOf(call);
  // A type that cannot be seen may have a method of its own where we see only an extension.
  if (receiver && model.typeOf(receiver).kind === 'unknown') return false;
  return (
    PURE_METHOD.test(fullName) &&
    !/\.(?:(?:Try)?CopyTo|Intern)$/.test(fullName) &&
    argumentsOf(call).every(({ modifier }) => modifier === undefined)
  );
}

/** Whether evaluating it a second time gives the same answer. It may call pure methods. */
export function isRepeatable(expression: SyntaxNode, model: SemanticModel): boolean {
  if (!mayHaveSideEffects(expression)) return true;
  const isHarmless =
    expression.type === 'invocation_expression'
      ? isPureCall(expression, model)
      : /^(?:argument(?:_list)?|(?:binary|parenthesized|prefix_unary|\w+_access)_expression)$/.test(
          expression.type,
        );
  return isHarmless && expression.children.every((child) => isRepeatable(child, model));
}

/** Whether a statement seems to be run only to see whether it throws, or how long it takes. */
export function isProbe(statement: SyntaxNode): boolean {
  const holder = statement.parent?.parent;
  if (holder?.type === 'try_statement' && holder.childOfType('catch_clause')) return true;
  const owner = enclosingFunction(statement);
  if (!owner) return false;
  if (isLambda(owner)) return /Throw|Exception/.test(invocationOf(passedTo(owner))?.name ?? '');
  return hasAttribute(owner, 'ExpectedException', 'Benchmark');
}
