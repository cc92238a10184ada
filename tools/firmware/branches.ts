// Turns `&&`, `||` and `!` in conditions into plain jumps. The compiler and binaryen compute each as a value and then
// test it again, which costs an interpreter three steps where one is enough.
import { is, rewrite, type Expression } from './terms.js';

interface If { result: Expression[]; condition: Expression; then: Expression[]; otherwise: Expression[] }

function partsOf(expression: Expression): If {
  const terms = expression.slice(1) as Expression[];
  const result = is(terms[0], 'result') ? terms.splice(0, 1) : [];
  const [condition = [], then = [], otherwise = []] = terms;
  return { result, condition, then: then.slice(1) as Expression[], otherwise: otherwise.slice(1) as Expression[] };
}

function truthOf(arm: Expression[]): boolean | undefined {
  return arm.length === 1 && is(arm[0], 'i32.const') ? arm[0]?.[1] !== '0' : undefined;
}

/** A choice with one constant arm: `rest` decides if `first` comes out as `goesOn`, and else the value is `early`. */
interface ShortCircuit { first: Expression; goesOn: boolean; rest: Expression[]; early: boolean }

function asShortCircuit(value: Expression): ShortCircuit | undefined {
  if (!is(value, 'if')) return undefined;
  const { condition: first, then, otherwise } = partsOf(value);
  const [thenTruth, otherwiseTruth] = [truthOf(then), truthOf(otherwise)];
  if (otherwiseTruth !== undefined) return { first, goesOn: true, rest: then, early: otherwiseTruth };
  return thenTruth === undefined ? undefined : { first, goesOn: false, rest: otherwise, early: thenTruth };
}

/** A block that nothing leaves early, as inlining makes them. */
const isSequence = (value: Expression): boolean => is(value, 'block') && is(value[1], 'result');

function isCompound(value: Expression): boolean {
  if (is(value, 'i32.eqz') || isSequence(value)) return isCompound(value.at(-1) as Expression);
  return asShortCircuit(value) !== undefined;
}

class Threader {
  private labelCount = 0;

  private block(result: Expression[], content: (leave: Expression) => Expression[]): Expression {
    const label = `$threaded${this.labelCount++}`;
    return ['block', label, ...result, ...content(['br', label])];
  }

  /** Runs `code`, whose last expression is a condition, and then `body` if the condition came out as `truth`. */
  private when(code: Expression[], truth: boolean, body: Expression[]): Expression[] {
    const value = code.at(-1) as Expression;
    if (code.length > 1) return [...code.slice(0, -1), ...this.when([value], truth, body)];
    if (is(value, 'i32.eqz')) return this.when([value[1] as Expression], !truth, body);
    if (isSequence(value)) return this.when(value.slice(2) as Expression[], truth, body);
    // Only a jump is small enough to be written twice.
    const label = body.length === 1 && is(body[0], 'br') && body[0]?.length === 2 ? body[0][1] : undefined;
    const choice = asShortCircuit(value);
    if (choice && choice.early !== truth) {
      return this.when([choice.first], choice.goesOn, this.when(choice.rest, truth, body));
    }
    if (label === undefined) {
      if (truth && !choice) return [['if', value, ['then', ...body]]];
      return [this.block([], (leave) => [...this.when(code, !truth, [leave]), ...body])];
    }
    if (choice) return [...this.when([choice.first], !choice.goesOn, body), ...this.when(choice.rest, truth, body)];
    return [['br_if', label, truth ? value : ['i32.eqz', value]]];
  }

  thread(expression: Expression): Expression {
    if (is(expression, 'br_if') && expression.length === 3) {
      return ['block', ...this.when([expression[2] as Expression], true, [['br', expression[1] as string]])];
    }
    if (!is(expression, 'if') || asShortCircuit(expression)) return expression;
    const { result, condition, then, otherwise } = partsOf(expression);
    if (otherwise.length === 0) return ['block', ...this.when([condition], true, then)];
    if (!isCompound(condition)) return expression;
    return this.block(result, (leave) => {
      const taken = result.length > 0 ? [[...leave, ['block', ...result, ...then]]] : [...then, leave];
      return [...this.when([condition], true, taken), ...otherwise];
    });
  }
}

export function threadBranches(module: Expression): Expression {
  const threader = new Threader();
  return rewrite(module, (expression) => threader.thread(expression));
}
