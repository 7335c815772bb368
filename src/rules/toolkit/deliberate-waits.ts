import { enclosingMember } from '../../csharp/queries/declarations.js';
import {
  enclosingFunction,
  enclosingInFunction,
  isInEntryPoint,
  isLambda,
} from '../../csharp/queries/functions.js';
import { invocationOf } from '../../csharp/queries/invocations.js';
import { nameOf } from '../../csharp/queries/names.js';
import type { SemanticModel } from '../../csharp/semantics/semantic-model.js';
import { TASK } from '../../csharp/symbols/type-shapes.js';
import { perNode } from '../../csharp/syntax/per-node.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';
import type { RuleContext } from '../rule.js';
import { isDictated, mayFulfilUnseenInterface } from './members.js';
import { isOneOffCode } from './one-off-code.js';
import { isExplained } from './remarks.js';
import { isInSynchronousBranch, isTaskType } from './tasks.js';
import { isTooling, servesOneUser } from './tooling.js';
import { callsMethod } from './types.js';

/** Such code has a thread of its own, or waits for a process or a mutex anyway. */
const BLOCKS_BY_DESIGN = /\b(?:WaitForExit|WaitOne|LongRunning|StartNew|new Thread)\b/;
/** A file that waits in more members than this is synchronous by design. */
const HABIT = 3;

/** Whether code that blocks on a task has no choice, or keeps nobody else waiting. */
export function isFreeToBlock(wait: SyntaxNode, { model, project, index }: RuleContext): boolean {
  if (isInEntryPoint(wait) || isTooling(project) || isExplained(wait, model.file)) return true;
  if (enclosingInFunction(wait, 'lock_statement') || isInSynchronousBranch(wait)) return true;
  const member = enclosingMember(wait);
  if (member?.hasModifier('async') || enclosingFunction(wait)?.hasModifier('async')) return false;
  return (
    servesOneUser(project, index) ||
    waitingMembersIn(model.file.root) > HABIT ||
    isOneOffCode(wait, model) ||
    cannotBeMadeAsync(wait, model) ||
    BLOCKS_BY_DESIGN.test(member?.text ?? '')
  );
}

const waitingMembersIn = perNode((root) => {
  const waits = root
    .descendantsOfType('invocation_expression')
    .filter((call) => invocationOf(call, 'Wait', 'GetResult'));
  return new Set(waits.map(enclosingMember)).size;
});

function cannotBeMadeAsync(wait: SyntaxNode, model: SemanticModel): boolean {
  const owner = enclosingFunction(wait);
  if (!owner || isLambda(owner)) return true;
  if (owner.type !== 'method_declaration') return /^(?:con|de)structor/.test(owner.type);
  const returned = owner.field('returns');
  if (returned && isTaskType(model.typeOf(returned))) return false;
  return nameOf(owner).startsWith('Dispose') || isDictated(owner, model);
}

/** Whether nothing stands in the way of an `await`: it calls the framework, or an instance method of its own file. */
export function couldBeAwaited(task: SyntaxNode, model: SemanticModel): boolean {
  if (mayFulfilUnseenInterface(enclosingMember(task) ?? task, model)) return false;
  const [method] = invocationOf(task) ? model.callOf(task).viable : [];
  return (
    method !== undefined &&
    /Async$|^Delay$/.test(method.name) &&
    method.locations.every(({ path }) => path === task.source.path && !method.isStatic)
  );
}

/** The synchronous twin of an async method, or the usual way around a deadlock. */
export function isBridge(wait: SyntaxNode, task: SyntaxNode, model: SemanticModel): boolean {
  const isTwin =
    invocationOf(wait, 'GetResult') && invocationOf(task, `${nameOf(enclosingFunction(wait))}Async`);
  return isTwin !== undefined || callsMethod(task, model, `${TASK}.Run`);
}
