import { InputError, type Span } from '../diagnostic.js';
import { spanning } from '../positions.js';
import type { Token } from '../tokens/lexer.js';
import { negatedLiteral, numberLiteral, resolveEscapes } from '../tokens/literals.js';
import type * as Tree from '../tree.js';
import type { Expr, Name, Path, Pattern, Statement, TypeExpression, Unmodelled } from '../tree.js';

// What the grammar's actions build, where that takes more than an object literal.

export function unsupported(reason: string, at: Span): Unmodelled {
  return { kind: 'unsupported', reason, at };
}

export function unsupportedPattern(reason: string, parts: (Pattern | null)[], at: Span): Pattern {
  return { ...unsupported(reason, at), names: parts.flatMap((part) => (part ? boundNames(part) : [])) };
}

/** The variables of `pattern`, from left to right. */
export function boundNames(pattern: Pattern): Name[] {
  switch (pattern.kind) {
    case 'variable':
      return [{ text: pattern.name, at: pattern.at }];
    case 'tuple':
      return pattern.parts.flatMap(boundNames);
    case 'list':
      return [...pattern.elements, ...(pattern.tail ? [pattern.tail] : [])].flatMap(boundNames);
    case 'construct':
      return pattern.argument ? boundNames(pattern.argument) : [];
    case 'record':
      return pattern.fields.flatMap((field) => boundNames(field.pattern));
    case 'or':
      return boundNames(pattern.alternatives[0]);
    case 'as':
      return [...boundNames(pattern.pattern), pattern.name];
    case 'typed':
      return boundNames(pattern.pattern);
    case 'unsupported':
      return pattern.names;
    default:
      return [];
  }
}

export function path(modules: Name[], last: Name): Path {
  const at = modules.length > 0 ? spanning(modules[0].at, last.at) : last.at;
  return { modules: modules.map(({ text }) => text), text: last.text, at };
}

export function variable(name: Name, modules: Name[] = []): Expr {
  const whole = path(modules, name);
  return { kind: 'variable', path: whole, at: whole.at };
}

export function variablePattern({ text, at }: Name): Pattern {
  return { kind: 'variable', name: text, at };
}

/** Serves as an expression and as a pattern. */
export function literal({ shape, text, at }: Token, inTerm: boolean): Tree.Literal | Pattern {
  if (shape === '<number>') {
    // In a potential, `2n` is a product that lacks its sign, not a native integer.
    const boxed = !inTerm && /^(?:\d+|0x[\da-fA-F]+|0[ob]\d+)[lLn]$/.test(text.replaceAll('_', ''));
    return boxed ? unsupportedPattern('an integer of fixed width', [], at) : numberLiteral(text, at);
  }
  if (shape === 'true' || shape === 'false') return { kind: 'boolean', value: shape === 'true', at };
  const kind = shape === '<char>' ? 'char' : 'string';
  if (!text.startsWith('{')) return { kind, text: resolveEscapes(text.slice(1, -1), at), at };
  const delimiter = text.indexOf('|') + 1;
  return { kind, text: text.slice(delimiter, -delimiter), at };
}

export function signed(sign: Name, operand: Expr, at: Span): Expr {
  if (sign.text.startsWith('+')) return operand;
  const folded = sign.text === '-' || operand.kind === 'decimal' ? negatedLiteral(operand, at) : undefined;
  return folded ?? application(variable({ text: `~${sign.text}`, at: sign.at }), [operand], at);
}

export function application(callee: Expr, given: (Expr | Tree.GhostArgument)[], at: Span): Expr {
  if (callee.kind !== 'construct' || callee.argument) return { kind: 'apply', callee, arguments: given, at };
  const [argument] = given;
  if (given.length === 1 && argument.kind !== 'ghost') return { kind: 'construct', path: callee.path, argument, at };
  const { text } = callee.path;
  const message = `the constructor \`${text}\` takes its arguments as one value`;
  throw new InputError({ code: 'syntax', at, message, hint: `write \`${text} (a, b)\`, or \`${text} (f x)\`` });
}

export function typed(expression: Expr, type: TypeExpression | null): Expr {
  return type ? { kind: 'typed', expression, type, at: expression.at } : expression;
}

/** A parameter `(type a)` is `null`, since it takes no argument. */
export function lambda(written: (Pattern | null)[], body: Expr, at: Span): Expr {
  const parameters = written.filter((parameter) => parameter !== null);
  return parameters.length > 0 ? { kind: 'fun', parameters, body, at } : body;
}

/** The last step is an expression. A `let*` among them makes all that follows it the argument of an unknown operator. */
export function block(steps: (Statement | Unmodelled)[], at: Span): Expr {
  const last = steps.findIndex((step, index) => step.kind === 'unsupported' || index === steps.length - 1);
  const step = steps[last];
  const result = step.kind === 'expression' ? step.expression : (step as Unmodelled);
  return last === 0 ? result : { kind: 'block', statements: steps.slice(0, last) as Statement[], result, at };
}

export function letIn(steps: (Statement | Unmodelled)[], body: Expr, at: Span): Expr {
  const [statements, expression] = body.kind === 'block' ? [body.statements, body.result] : [[], body];
  return block([...steps, ...statements, { kind: 'expression', expression, at: expression.at }], at);
}

export function tupleType(parts: TypeExpression[]): TypeExpression {
  return parts.length > 1 ? { kind: 'tuple', parts, at: spanning(parts[0].at, parts[parts.length - 1].at) } : parts[0];
}

export function localOpen(modules: Name[], result: Expr, at: Span): Expr {
  const opened = path(modules.slice(0, -1), modules[modules.length - 1]);
  const open: Statement = { kind: 'open', module: { kind: 'path', path: opened, at: opened.at }, at: opened.at };
  return { kind: 'block', statements: [open], result, at };
}

/** A constructor that states its own result type makes the whole declaration a GADT. */
export function variant(written: (Tree.ConstructorDeclaration & { result?: true })[], at: Span): Tree.TypeDefinition {
  if (!written.some(({ result }) => result)) return { kind: 'variant', constructors: written, at };
  return { ...unsupported('a generalised datatype (GADT)', at), constructors: written.map(({ name }) => name) };
}
