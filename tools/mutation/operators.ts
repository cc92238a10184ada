// Which small faults are planted in which expressions. AssemblyScript's syntax is TypeScript's, so its parser is used.
import ts from 'typescript';

const { SyntaxKind } = ts;

export type Kind = 'comparison' | 'bound' | 'sign' | 'constant' | 'condition';

/** Replaces `part`, which lies within the expression that it was found for, by `text`. */
export interface Change {
  kind: Kind;
  part: ts.Node;
  text: string;
  /** When the expression's value differs from the original's; left out: whenever it is evaluated. */
  differs?: 'if-true' | 'if-false' | 'if-equal' | 'if-not-zero' | 'if-negative';
}

/** The value of a named number, if the expression is one. */
export type ConstantOf = (node: ts.Node) => number | undefined;

const NEGATED: Record<string, string> = { '==': '!=', '!=': '==', '<': '>=', '<=': '>', '>': '<=', '>=': '<' };
const OTHER_BOUND: Record<string, string> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>', 'min': 'max', 'max': 'min' };
const OTHER_SIGN: Record<string, string> = { '+': '-', '-': '+', '+=': '-=', '-=': '+=' };
/** Up to here a number counts something, and is moved by one. A larger one measures something, and is doubled. */
const LARGEST_COUNT = 128;

const operatorOf = (node: ts.Node): string => (ts.isBinaryExpression(node) ? node.operatorToken.getText() : '');
const isLogical = (node: ts.Node): boolean => ['&&', '||'].includes(operatorOf(node));
const hasLiteral = (node: ts.Node): boolean =>
  ts.isNumericLiteral(node) || (!ts.isCallExpression(node) && node.forEachChild(hasLiteral) === true);
const hasCall = (node: ts.Node): boolean => ts.isCallExpression(node) || node.forEachChild(hasCall) === true;

/** The compiler learns from a test for null, so code without that test does not compile. */
function testsForNull(node: ts.Node): boolean {
  if (ts.isParenthesizedExpression(node)) return testsForNull(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return testsForNull(node.operand);
  if (!ts.isBinaryExpression(node)) return false;
  if (isLogical(node)) return testsForNull(node.left) || testsForNull(node.right);
  return node.right.kind === SyntaxKind.NullKeyword;
}

function forcedValues(node: ts.Node): boolean[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && parent.expression === node) return [true, false];
  if (ts.isConditionalExpression(parent) && parent.condition === node) return [true, false];
  const isOperand = isLogical(parent) && node !== (parent as ts.BinaryExpression).operatorToken;
  return isOperand && operatorOf(node) !== operatorOf(parent) ? [operatorOf(parent) === '&&'] : [];
}

function operatorChanges(node: ts.BinaryExpression): Change[] {
  const part = node.operatorToken;
  const operator = part.getText();
  const changes: Change[] = [];
  if (NEGATED[operator]) changes.push({ kind: 'comparison', part, text: NEGATED[operator] });
  if (OTHER_BOUND[operator]) changes.push({ kind: 'bound', part, text: OTHER_BOUND[operator], differs: 'if-equal' });
  // A literal takes its width from the other operand, and would lose it as the argument of a probe.
  const differs = hasLiteral(node.right) ? undefined : 'if-not-zero';
  if (OTHER_SIGN[operator]) changes.push({ kind: 'sign', part, text: OTHER_SIGN[operator], differs });
  return changes;
}

function callChanges({ expression: part }: ts.CallExpression): Change[] {
  const name = part.getText();
  if (name === 'abs') return [{ kind: 'sign', part, text: '', differs: 'if-negative' }];
  return name === 'min' || name === 'max' ? [{ kind: 'bound', part, text: OTHER_BOUND[name] as string }] : [];
}

function otherNumber(value: number): number {
  if (value === 1) return 0;
  if (Math.abs(value) <= LARGEST_COUNT) return value + 1;
  // Doubling must not leave 32 bits.
  return Math.abs(value) < 2 ** 30 ? value * 2 : Math.trunc(value / 2);
}

function valueChanges(node: ts.Node, constantOf: ConstantOf): Change[] {
  if (ts.isBinaryExpression(node)) return operatorChanges(node);
  if (ts.isCallExpression(node)) return callChanges(node);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
    return [{ kind: 'sign', part: node.getFirstToken() as ts.Node, text: '+' }];
  }
  if (node.kind === SyntaxKind.TrueKeyword && !ts.isWhileStatement(node.parent)) {
    return [{ kind: 'constant', part: node, text: 'false' }];
  }
  if (node.kind === SyntaxKind.FalseKeyword) return [{ kind: 'constant', part: node, text: 'true' }];
  const value = ts.isNumericLiteral(node) ? Number(node.text) : constantOf(node);
  return value === undefined ? [] : [{ kind: 'constant', part: node, text: String(otherNumber(value)) }];
}

export function changesOf(node: ts.Node, constantOf: ConstantOf): Change[] {
  if (testsForNull(node)) return [];
  // Dropping a call also drops its effects, whatever it returns.
  const differs = (value: boolean): Change['differs'] => (hasCall(node) ? undefined : value ? 'if-false' : 'if-true');
  const forced = forcedValues(node).map((value): Change =>
    ({ kind: 'condition', part: node, text: String(value), differs: differs(value) }));
  return [...valueChanges(node, constantOf), ...forced];
}

/** The compiler needs the value of this expression, so it cannot be chosen at run time. */
export function isFixedAtCompileTime(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isTypeNode(node) && node.kind !== SyntaxKind.NullKeyword) return true;
  if (ts.isCaseClause(parent)) return parent.expression === node;
  if (ts.isIfStatement(parent) || ts.isConditionalExpression(parent)) {
    return ts.isExpression(node) && /^!?(isDefined\(|is\w+<)/.test(node.getText());
  }
  if (!ts.isCallExpression(parent)) return false;
  const firstFixed = { 'memory.data': 0, 'load': 1, 'store': 2 }[parent.expression.getText()];
  return firstFixed !== undefined && parent.arguments.indexOf(node as ts.Expression) >= firstFixed;
}
