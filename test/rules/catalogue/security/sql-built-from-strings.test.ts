import rule from '../../../../src/rules/catalogue/security/sql-built-from-strings.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'through a local': {
    code: `void M(string n) { var sql = $"SELECT 1 WHERE N = '{n}'"; new SqlCommand(↓sql); }`,
    message: '`n`',
  },
  'through a builder': `void M(string n) { var b = new System.Text.StringBuilder(); b.Append("N = ").Append(n); new SqlCommand(↓b.ToString()); }`,
  Dapper: `void M(System.Data.IDbConnection c, string n) { c.QueryAsync<int>(↓"SELECT " + n); }`,
  'a value that was replaced since': `void M(string n) { var sql = "A" + n; sql = "SELECT 1"; new SqlCommand(sql); }`,
  'a number': `void M(int id) { new SqlCommand($"SELECT 1 WHERE Id = {id}"); }`,
  'a schema and a table': `void M(string schema, string tableName) { new SqlCommand($"SELECT 1 FROM {schema}.{tableName}"); }`,
  'another kind of command': `void M(string n) { new ShellCommand("echo " + n); }`,
  'joined texts': `void M(string[] names) { new SqlCommand(↓$"WHERE N IN ({string.Join(',', names)})"); }`,
  'joined numbers': `void M(int[] ids) { new SqlCommand($"WHERE Id IN ({string.Join(',', ids)})"); }`,
  'a table by any name': `using System.Data.Common;
void M(DbCommand c, string temp) { c.CommandText = $"SELECT * FROM {temp} WHERE Id = @id"; }`,
  'a number as text': `using System.Data.Common;
void M(DbCommand c, int id) { c.CommandText = string.Format("DELETE FROM A WHERE Id = {0}", id.ToString()); }`,
  'a setting of the program': `string domain; void M() { new SqlCommand($"SELECT 1 WHERE Server = '{domain}'"); }`,
  'a member of a parameter': `class Query { public string Name; } void M(Query q) { var name = q.Name.Trim(); new SqlCommand(↓$"SELECT 1 WHERE N = '{name}'"); }`,
});
