// Finds each place in the firmware that commands a brake or lowers a limit.
import { relative } from 'node:path';
import ts from 'typescript';
import { BRAKE_ASSIGNMENT, COMMANDS, DESCENTS, HANDED_ON, NO_COMMAND, type Command } from './commands.js';

const LIBRARY = 'node_modules/assemblyscript/std/assembly/index.d.ts';
const NO_REASON = 'Reason.None';

export interface Safeguard {
  /**
   * A `call` of a command, or of a function that hands its own parameter on to one. An `assignment` that applies a
   * brake. A `verdict` that a caller turns into a brake. One of two speeds of which the `lesser` becomes a limit.
   */
  form: 'call' | 'assignment' | 'verdict' | 'lesser' | 'descents';
  kind: Command['kind'];
  node: ts.Node;
  file: string;
  line: number;
  /** File, function and text, so that it stays the same when lines move. */
  name: string;
}

export type Routine = (ts.FunctionDeclaration | ts.MethodDeclaration | ts.AccessorDeclaration) & { body: ts.Block };

const isRoutine = (node: ts.Node | undefined): node is Routine => node !== undefined &&
  (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) && node.body !== undefined;

function nameOf(routine: Routine): string {
  return `${ts.isClassDeclaration(routine.parent) ? `${routine.parent.name?.text}.` : ''}${routine.name?.getText()}`;
}

function within<T extends ts.Node>(node: ts.Node, isWanted: (node: ts.Node) => node is T): T[] {
  const found: T[] = isWanted(node) ? [node] : [];
  node.forEachChild((child) => void found.push(...within(child, isWanted)));
  return found;
}

export class Firmware {
  readonly sources: ts.SourceFile[];
  readonly routines: Routine[];
  private readonly checker: ts.TypeChecker;
  private readonly commands = new Map<Routine, Command['kind']>();

  /** All that these entry files import. */
  constructor(entries: readonly string[]) {
    const options = { noLib: true, types: [], moduleResolution: ts.ModuleResolutionKind.Bundler };
    const program = ts.createProgram([LIBRARY, ...entries], { ...options, module: ts.ModuleKind.ESNext });
    this.checker = program.getTypeChecker();
    this.sources = program.getSourceFiles().filter(({ fileName }) => !/node_modules|\/generated\//.test(fileName));
    this.routines = this.sources.flatMap((source) => within(source, isRoutine));
    for (const [name, { kind }] of Object.entries(COMMANDS)) this.commands.set(this.routineNamed(name), kind);
    for (let count = 0; count < this.commands.size;) {
      count = this.commands.size;
      for (const routine of this.routines) this.noteIfItHandsOn(routine);
    }
  }

  routineNamed(name: string): Routine {
    const [routine, ...others] = this.routines.filter((one) => nameOf(one) === name);
    if (!routine || others.length > 0) throw new Error(`the firmware must have exactly one ${name}`);
    return routine;
  }

  private declarationOf(node: ts.Node): ts.Declaration | undefined {
    const symbol = this.checker.getSymbolAtLocation(node);
    return (symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol)
      ?.valueDeclaration;
  }

  private calleeOf(call: ts.Node | undefined): Routine | undefined {
    const declaration = call && ts.isCallExpression(call) ? this.declarationOf(call.expression) : undefined;
    return isRoutine(declaration) ? declaration : undefined;
  }

  private commandsIn(routine: Routine): { call: ts.CallExpression; kind: Command['kind'] }[] {
    return within(routine.body, ts.isCallExpression).flatMap((call) => {
      const kind = this.commands.get(this.calleeOf(call) as Routine);
      return kind && !NO_COMMAND.test(call.getText()) ? [{ call, kind }] : [];
    });
  }

  /** Its caller then says why the brake comes, or where the limit lies. */
  private noteIfItHandsOn(routine: Routine): void {
    const own = routine.parameters.map(({ name }) => name.getText()).filter((name) => HANDED_ON.includes(name));
    const handedOn = this.commandsIn(routine).find(({ call }) =>
      call.arguments.some((argument) => within(argument, ts.isIdentifier).some(({ text }) => own.includes(text))));
    if (handedOn && !this.commands.has(routine)) this.commands.set(routine, handedOn.kind);
  }

  /** The reasons that a function returns, where a command is given its result. */
  private verdictsFor({ arguments: given }: ts.CallExpression): ts.Node[] {
    return given.flatMap((argument) => {
      const variable = this.declarationOf(argument);
      const judge = variable && ts.isVariableDeclaration(variable) ? this.calleeOf(variable.initializer) : undefined;
      return judge && within(judge.body, ts.isPropertyAccessExpression).some((one) => one.getText() === NO_REASON)
        ? within(judge.body, ts.isReturnStatement).flatMap((result) => within(result, ts.isPropertyAccessExpression))
          .filter((reason) => /^\w*Reason\.(?!None)/.test(reason.getText()))
        : [];
    });
  }

  /** In a function that lowers a limit, and in those that give it a speed. A plain variable is the limit so far. */
  private lesserSpeeds(routine: Routine): ts.Node[] {
    const calls = within(routine.body, ts.isCallExpression);
    const helpers = calls.flatMap((call) => this.calleeOf(call) ?? []).filter((one) => nameOf(one).endsWith('MmS'));
    return [routine, ...helpers].flatMap(({ body }) => within(body, ts.isCallExpression))
      .filter((call) => call.expression.getText() === 'min' && /(MmS|MM_S)\b/.test(call.getText()))
      .flatMap((call) => call.arguments.filter((speed) => !/^[a-z]\w*$/.test(speed.getText())));
  }

  safeguards(): Safeguard[] {
    const found = new Map<ts.Node, Pick<Safeguard, 'form' | 'kind'>>();
    const add = (form: Safeguard['form'], kind: Command['kind'], nodes: ts.Node[]): void =>
      nodes.forEach((node) => found.set(node, { form, kind }));
    for (const routine of this.routines.filter((one) => !(nameOf(one) in COMMANDS))) {
      for (const { call, kind } of this.commandsIn(routine)) {
        add('call', kind, [call]);
        if (kind === 'brake') add('verdict', kind, this.verdictsFor(call));
        else add('lesser', kind, this.lesserSpeeds(routine));
      }
      add('assignment', 'brake', within(routine.body, ts.isExpressionStatement)
        .filter((statement) => BRAKE_ASSIGNMENT.test(statement.getText())).map(({ expression }) => expression));
    }
    add('descents', 'limit', [this.routineNamed(DESCENTS.function).body]);
    return [...found].map(([node, { form, kind }]) => {
      const source = node.getSourceFile();
      const file = relative('.', source.fileName);
      const text = form === 'descents' ? DESCENTS.text : node.getText().replace(/\s+/g, ' ');
      const name = `${file.replace('assembly/', '')} ${nameOf(ts.findAncestor(node, isRoutine) as Routine)}: ${text}`;
      return { form, kind, node, file, line: source.getLineAndCharacterOfPosition(node.getStart()).line + 1, name };
    }).sort((a, b) => a.file.localeCompare(b.file) || a.node.getStart() - b.node.getStart());
  }
}
