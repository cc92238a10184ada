// Rewrites a firmware source so that it holds all its mutants at once, each behind the selector of probes.as.
// A function keeps its plain body beside the rewritten one, so only the function with the chosen mutant runs slower.
import { createHash } from 'node:crypto';
import ts from 'typescript';
import { constantsOf } from './constants.js';
import { changesOf, isFixedAtCompileTime, type Change, type ConstantOf, type Kind } from './operators.js';

/** Functions, statements and mutants of a file are numbered within a range of this size. */
export const IDS_PER_FILE = 1024;

export interface Mutant {
  id: number;
  functionId: number;
  file: string;
  line: number;
  function: string;
  kind: Kind;
  /** Such as `a [< → <=] b`. With file and function it names the mutant, wherever the lines move. */
  change: string;
  /** Of the function's text. */
  digest: string;
}

export interface Statement { id: number; file: string; line: number }

export interface Instrumented { text: string; mutants: Mutant[]; statements: Statement[] }

type Render = (node: ts.Node) => string;

const squeezed = (text: string): string => text.replace(/\s+/g, ' ');

function withChildren(node: ts.Node, render: Render): string {
  const { text } = node.getSourceFile();
  let at = node.getStart();
  let result = '';
  node.forEachChild((child) => {
    result += text.slice(at, child.getStart()) + render(child);
    at = child.end;
  });
  return result + text.slice(at, node.end);
}

function replaced(whole: ts.Node, part: ts.Node, by: string): string {
  const { text } = whole.getSourceFile();
  return text.slice(whole.getStart(), part.getStart()) + by + text.slice(part.end, whole.end);
}

/** A number or a sign alone says too little about where it stands. */
function describe(node: ts.Node, { kind, part, text }: Change): string {
  let whole = node;
  const isTerse = (): boolean => whole === node || ts.isPrefixUnaryExpression(whole) ||
    ts.isParenthesizedExpression(whole) || ts.isTypeAssertionExpression(whole);
  if (kind === 'constant' || (kind === 'sign' && ts.isPrefixUnaryExpression(node))) {
    while (isTerse()) whole = whole.parent;
  }
  return squeezed(replaced(whole, part, `[${part.getText()} → ${text || 'nothing'}]`));
}

function nameOf(node: ts.FunctionLikeDeclaration): string {
  const owner = ts.isClassDeclaration(node.parent) ? `${node.parent.name?.text}.` : '';
  return `${owner}${node.name?.getText() ?? 'constructor'}${ts.isSetAccessor(node) ? '=' : ''}`;
}

const isLoopBody = (node: ts.Node): boolean =>
  ts.isIterationStatement(node.parent, false) && node.parent.statement === node;

function withFuel(node: ts.Node): string {
  const text = withChildren(node, withFuel);
  return !ts.isSourceFile(node) && isLoopBody(node) ? `{ __burn(); ${text} }` : text;
}

const parse = (file: string, text: string): ts.SourceFile =>
  ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);

class Rewriter {
  readonly mutants: Mutant[] = [];
  readonly statements: Statement[] = [];
  private readonly constantOf: ConstantOf;
  private readonly repeats = new Map<string, number>();
  private within = { functionId: 0, function: '', digest: '' };

  constructor(private readonly source: ts.SourceFile, public nextId: number) {
    this.constantOf = constantsOf(source);
  }

  readonly outside = (node: ts.Node): string => {
    if (!ts.isBlock(node) || !ts.isFunctionLike(node.parent)) return withChildren(node, this.outside);
    const owner = node.parent as ts.FunctionLikeDeclaration;
    const functionId = this.nextId++;
    const digest = createHash('sha256').update(owner.getText()).digest('hex').slice(0, 12);
    this.within = { functionId, function: nameOf(owner), digest };
    return `{ if (__isWatched(${functionId})) ${this.inside(node)} else ${withFuel(node)} }`;
  };

  private readonly inside = (node: ts.Node): string => {
    if (isFixedAtCompileTime(node)) return node.getText();
    if (!ts.isStatement(node)) return this.expression(node);
    const probe = ts.isBlock(node) ? '' : `__note(${this.addStatement(node)}); `;
    const text = `${isLoopBody(node) ? '__burn(); ' : ''}${probe}${withChildren(node, this.inside)}`;
    const standsInList = ts.isBlock(node.parent) || ts.isCaseOrDefaultClause(node.parent);
    return standsInList || text.startsWith('{') ? text : `{ ${text} }`;
  };

  private place(node: ts.Node): Statement {
    const { line } = this.source.getLineAndCharacterOfPosition(node.getStart());
    return { id: this.nextId++, file: this.source.fileName, line: line + 1 };
  }

  private addStatement(node: ts.Node): number {
    const statement = this.place(node);
    this.statements.push(statement);
    return statement.id;
  }

  private addMutant(node: ts.Node, change: Change): number {
    const described = describe(node, change);
    const key = `${this.within.function} ${described}`;
    const count = (this.repeats.get(key) ?? 0) + 1;
    this.repeats.set(key, count);
    const place = this.place(change.part);
    const unique = count > 1 ? `${described} (${count})` : described;
    this.mutants.push({ ...place, ...this.within, kind: change.kind, change: unique });
    return place.id;
  }

  /** Each mutant is the plain expression with its one change. The original notes when a mutant would have differed. */
  private expression(node: ts.Node): string {
    const changes = changesOf(node, this.constantOf).map((change) => ({ ...change, id: this.addMutant(node, change) }));
    let text = this.withOperandProbe(node, changes);
    for (const { id, part, text: by, differs } of changes) {
      if (differs === 'if-true' || differs === 'if-false') text = `__noteIf(${id}, ${differs === 'if-true'}, ${text})`;
      text = `(${differs ? `__mutant == ${id}` : `__reaches(${id})`} ? ${replaced(node, part, by)} : ${text})`;
    }
    return text;
  }

  private withOperandProbe(node: ts.Node, changes: (Change & { id: number })[]): string {
    const probed = changes.find(({ differs }) => differs && differs !== 'if-true' && differs !== 'if-false');
    if (!probed) return withChildren(node, this.inside);
    if (ts.isCallExpression(node)) return `abs(__noteNegative(${probed.id}, ${this.inside(node.arguments[0]!)}))`;
    const { left, operatorToken, right } = node as ts.BinaryExpression;
    const [first, operator, second] = [this.inside(left), operatorToken.getText(), this.inside(right)];
    if (probed.differs === 'if-equal') return `__order(${probed.id}, ${first}, ${second}) ${operator} 0`;
    return `${first} ${operator} __noteNotZero(${probed.id}, ${second})`;
  }
}

export function instrument(file: string, text: string, firstId: number): Instrumented {
  const source = parse(file, text);
  const rewriter = new Rewriter(source, firstId);
  const rewritten = rewriter.outside(source);
  if (rewriter.nextId - firstId > IDS_PER_FILE) throw new Error(`${file} is too long to be mutated`);
  return { text: rewritten, mutants: rewriter.mutants, statements: rewriter.statements };
}

/** For the files that are not mutated: a mutant elsewhere may keep their loops running. */
export function addFuel(file: string, text: string): string {
  return withFuel(parse(file, text));
}
