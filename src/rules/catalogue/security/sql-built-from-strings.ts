import { assignmentOf } from '../../../csharp/queries/expressions.js';
import {
  argumentFor,
  argumentsOf,
  createdTypeName,
  invocationOf,
} from '../../../csharp/queries/invocations.js';
import { nameOf } from '../../../csharp/queries/names.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { quote } from '../../toolkit/messages.js';
import { isInjectable, runtimeValuesIn } from '../../toolkit/sql.js';
import { isKindOf, simpleNameOf } from '../../toolkit/types.js';

const COMMAND_TYPE = /^(?:Sql|Sqlite|SQLite|Npgsql|MySql|Oracle|OleDb|Odbc)(?:Command|DataAdapter)$/;
/** Dapper's methods. */
const RUNS_TEXT = /^(?:Query|Execute)(?:First|Single|Multiple|Scalar|Reader)?(?:OrDefault)?(?:Async)?$/;

export default defineRule({
  name: 'sql-built-from-strings',
  category: 'security',
  severity: 'critical',
  recommended: true,
  equivalentIds: ['CA2100', 'CA3001', 'S2077'],
  summary: 'Text that is only known at run time is pasted into a SQL command.',
  why: `Whoever controls the text controls the query. Pass it as a parameter. ADO.NET commands and Dapper's
    methods are checked, for text that comes from a parameter, the request or the console. Constants, numbers,
    the program's own settings and the names of tables and columns are left alone.`,
  examples: {
    bad: `
      using System.Data.Common;

      void Find(DbCommand command, string name)
      {
          command.CommandText = ↓"SELECT * FROM Users WHERE Name = '" + name + "'";
      }`,
    good: `
      using System.Data.Common;

      void Find(DbCommand command, string name)
      {
          command.CommandText = "SELECT * FROM Users WHERE Name = @name";
          var parameter = command.CreateParameter();
          (parameter.ParameterName, parameter.Value) = ("@name", name);
          command.Parameters.Add(parameter);
      }`,
  },
  skipsTests: true,
  checks: {
    assignment_expression(node, context) {
      const { operator, left, right } = assignmentOf(node) ?? {};
      if (operator && nameOf(left) === 'CommandText') checkText(right, context);
    },
    object_creation_expression: checkCreation,
    implicit_object_creation_expression: checkCreation,
    invocation_expression(node, context) {
      const call = invocationOf(node);
      if (call?.receiver && RUNS_TEXT.test(call.name) && isConnection(call.receiver, context.model))
        checkText(argumentFor(call.arguments, 0, 'sql'), context);
    },
  },
});

function checkCreation(creation: SyntaxNode, context: RuleContext): void {
  if (COMMAND_TYPE.test(createdTypeName(creation))) checkText(argumentsOf(creation)[0]?.value, context);
}

function isConnection(receiver: SyntaxNode, model: SemanticModel): boolean {
  const type = model.typeOf(receiver);
  return (
    isKindOf(type, 'System.Data.IDbConnection') ||
    COMMAND_TYPE.test(simpleNameOf(type).replace(/Connection$/, 'Command'))
  );
}

function checkText(text: SyntaxNode | undefined, { model, report }: RuleContext): void {
  const value = text && runtimeValuesIn(text, model).find((each) => isInjectable(each, model));
  if (!text || !value) return;
  report(
    text,
    `${quote(value)} is pasted into the SQL, which opens the command to injection. Pass it as a parameter.`,
  );
}
