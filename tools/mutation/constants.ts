// Finds the named numbers that a source file can use: its own `const NAME = 123`, and those that it imports.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import type { ConstantOf } from './operators.js';

const DEFINITION = /^(?:export )?const ([A-Z][A-Z0-9_]*)(?:: \w+)? = (-?(?:0x[0-9a-f_]+|[0-9_]+));/gm;

function definedIn(text: string): [string, number][] {
  return [...text.matchAll(DEFINITION)].map(([, name, digits]) =>
    [name as string, Number((digits as string).replaceAll('_', ''))]);
}

function importedBy(statement: ts.Statement, file: string): [string, number][] {
  if (!ts.isImportDeclaration(statement)) return [];
  const path = join(dirname(file), `${(statement.moduleSpecifier as ts.StringLiteral).text}.ts`);
  const bindings = statement.importClause?.namedBindings;
  if (!bindings || !existsSync(path)) return [];
  const defined = definedIn(readFileSync(path, 'utf8'));
  if (ts.isNamespaceImport(bindings)) return defined.map(([name, value]) => [`${bindings.name.text}.${name}`, value]);
  return defined.filter(([name]) => bindings.elements.some((element) => element.name.text === name));
}

export function constantsOf(source: ts.SourceFile): ConstantOf {
  const imported = source.statements.flatMap((statement) => importedBy(statement, source.fileName));
  const values = new Map([...imported, ...definedIn(source.text)]);
  return (node) => {
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    return isName && !isMember ? values.get(node.getText()) : undefined;
  };
}
