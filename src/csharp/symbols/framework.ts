import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { once } from '../../core/lazy.js';
import { packageFile } from '../../core/package-files.js';
import type { TypeDeclaration, TypeHeading } from './declarations.js';
import type { IndexedContent } from './indexed-file.js';
import { Layer } from './layer.js';
import { withOwnArguments } from './substitution.js';
import { TypeTable } from './type-table.js';
import { isNullableValue, isValueType, KEYWORD_TYPES, UNKNOWN, type Type } from './types.js';

/**
 * Lines of JSON under Brotli: the headings of all types, then each type's declaration in the same order. It ships
 * with us, so a test checks its shape and no run has to.
 */
export const FRAMEWORK_TABLE_PATH = packageFile('assets/framework.jsonl.br');

/** The public types of .NET, ASP.NET Core and EF Core. They never change, so every repository shares them. */
export const frameworkTable: () => TypeTable = once(() => {
  const [headings = '', ...types] = brotliDecompressSync(readFileSync(FRAMEWORK_TABLE_PATH))
    .toString()
    .split('\n');
  const content: IndexedContent = {
    outline: {
      textHash: '',
      headings: JSON.parse(headings) as TypeHeading[],
      usings: [],
      globalUsings: [],
      conditionals: [],
    },
    typeAt: (heading) => JSON.parse(types[heading] ?? '') as TypeDeclaration,
    uses: () => [],
  };
  return new TypeTable([new Layer([{ path: '', content, projects: [], inactiveLines: [] }])]);
});

const plainTypes = new Map<string, Type>();

/** By keyword or full name: `frameworkType('int')`, `frameworkType('System.Span', element)`. */
export function frameworkType(name: string, ...typeArguments: readonly Type[]): Type {
  const known = typeArguments.length === 0 ? plainTypes.get(name) : undefined;
  if (known) return known;
  const definition = frameworkTable().find(KEYWORD_TYPES.get(name) ?? name, typeArguments.length);
  if (definition?.arity === 0) plainTypes.set(name, definition.type);
  return definition ? withOwnArguments(definition.type, typeArguments) : UNKNOWN;
}

/** The type with room for null: `int?` for `int`, and `string?` for `string`. */
export function liftedType(type: Type): Type {
  if (isNullableValue(type) || type === frameworkType('void')) return type;
  return isValueType(type) === 'yes'
    ? frameworkType('System.Nullable', type)
    : { ...type, isAnnotated: true };
}
