import { enclosingMember, enclosingType } from '../../csharp/queries/declarations.js';
import { isInEntryPoint } from '../../csharp/queries/functions.js';
import { nameOf } from '../../csharp/queries/names.js';
import type { SemanticModel } from '../../csharp/semantics/semantic-model.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';
import { isTooling } from './tooling.js';

const ONE_OFF_TYPE = /Startup|Migrat|Seed|Install|Upgrade|Updater|Bootstrap|CollectionExtensions$/;
const ONE_OFF_MEMBER =
  /^(?:On)?(?:Init(?:iali[sz]e)?|Configure|Start(?:up)?|Stop|Shutdown|Seed|Migrate|Install|Upgrade)(?:[A-Z]|$)/;

/** Whether the code runs about once in a process, or by hand, so that what it costs does not add up. */
export function isOneOffCode(node: SyntaxNode, { project, file }: SemanticModel): boolean {
  return (
    isTooling(project) ||
    isInEntryPoint(node) ||
    /(?:^|\/)\w*Migrations\//.test(file.source.path) ||
    ONE_OFF_TYPE.test(nameOf(enclosingType(node))) ||
    ONE_OFF_MEMBER.test(nameOf(enclosingMember(node)))
  );
}
