import { InputError, type Span } from '../diagnostic.js';
import { spanning } from '../positions.js';
import type { Token } from '../tokens/lexer.js';
import { asMachineInteger, type Dialect, negatedLiteral, numberLiteral, textLiteral } from '../tokens/literals.js';
import type * as Tree from '../tree.js';
import type { Binding, Expr, LoopClaims, Name, Path, Pattern, Statement, TypeExpression, Unmodelled } from '../tree.js';
import { boundNames, writesCost } from '../walk.js';

// What the grammar's actions build, where that takes more than an object literal.

export function unsupported(reason: string, at: Span): Unmodelled {
  return { kind: 'unsupported', reason, at };
}

export function unsupportedPattern(reason: string, parts: (Pattern | null)[], at: Span): Pattern {
  return { ...unsupported(reason, at), names: parts.flatMap((part) => (part ? boundNames(part) : [])) };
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
export function literal({ shape, text, at }: Token, inTerm: boolean, dialect: Dialect): Tree.Literal | Pattern {
  if (shape === '<number>') {
    // In a potential, `2n` is a product that lacks its sign, not a native integer.
    const boxed = !inTerm && /^(?:\d+|0x[\da-fA-F]+|0[ob]\d+)[lLn]$/.test(text.replaceAll('_', ''));
    if (boxed) return unsupportedPattern('an integer of fixed width', [], at);
    const number = numberLiteral(text, at);
    return dialect.isOcaml && !inTerm ? asMachineInteger(number, text) : number;
  }
  if (shape === 'true' || shape === 'false') return { kind: 'boolean', value: shape === 'true', at };
  return textLiteral(shape === '<char>' ? 'char' : 'string', text, dialect.encoding, at);
}

export function signed(sign: Name, operand: Expr, at: Span, dialect: Dialect): Expr {
  const isConstant = operand.kind === 'decimal' || (operand.kind === 'integer' && sign.text.length === 1);
  if (isConstant) return sign.text.startsWith('+') ? operand : (negatedLiteral(operand, at, dialect) as Expr);
  if (sign.text.startsWith('+') && !dialect.isOcaml) return operand;
  return application(variable({ text: `~${sign.text}`, at: sign.at }), [operand], at);
}

export function application(callee: Expr, given: Tree.Argument[], at: Span): Expr {
  if (callee.kind !== 'construct' || callee.argument) return { kind: 'apply', callee, arguments: given, at };
  const [argument] = given;
  if (given.length === 1 && argument.kind !== 'ghost' && argument.kind !== 'labelled')
    return { kind: 'construct', path: callee.path, argument, at };
  const { text } = callee.path;
  const message = `the constructor \`${text}\` takes its arguments as one value`;
  throw new InputError({ code: 'syntax', at, message, hint: `write \`${text} (a, b)\`, or \`${text} (f x)\`` });
}

export function typed(expression: Expr, type: TypeExpression | null): Expr {
  return type ? { kind: 'typed', expression, type, at: expression.at } : expression;
}

/** A parameter `(type a)` is `null`, since it takes no argument. */
export function lambda(written: (Pattern | Tree.LabelledParameter | null)[], body: Expr, at: Span): Expr {
  const parameters = written.filter((parameter) => parameter !== null);
  return parameters.length > 0 ? { kind: 'fun', parameters, body, at } : body;
}

/** The last step is an expression. */
export function block(steps: Statement[], at: Span): Expr {
  const { expression: result } = steps[steps.length - 1] as Statement & { kind: 'expression' };
  return steps.length === 1 ? result : { kind: 'block', statements: steps.slice(0, -1), result, at };
}

export function letIn(steps: Statement[], body: Expr, at: Span): Expr {
  const [statements, expression] = body.kind === 'block' ? [body.statements, body.result] : [[], body];
  return block([...steps, ...statements, { kind: 'expression', expression, at: expression.at }], at);
}

export function tupleType(parts: TypeExpression[]): TypeExpression {
  return parts.length > 1 ? { kind: 'tuple', parts, at: spanning(parts[0].at, parts[parts.length - 1].at) } : parts[0];
}

export function moduleNamed(names: Name[]): Tree.ModuleExpression {
  const whole = path(names.slice(0, -1), names[names.length - 1]);
  return { kind: 'path', path: whole, at: whole.at };
}

export function localOpen(modules: Name[], result: Expr, at: Span): Expr {
  const module = moduleNamed(modules);
  return { kind: 'block', statements: [{ kind: 'open', module, at: module.at }], result, at };
}

/** `a.(i)`, `s.[i]`, `b.{i}` and `a.%(i)` call the function that `reader` names. `setter` is for when `<-` follows. */
export function index(reader: Path, setter: string, operands: Expr[], at: Span): Expr {
  const indexing = {
    kind: 'apply',
    callee: { kind: 'variable', path: reader, at: reader.at },
    arguments: operands,
    at,
  };
  setters.set(indexing, { ...reader, text: setter });
  return indexing as Expr;
}

const setters = new WeakMap<object, Path>();

/** `target <- value` */
export function assignment(target: Expr, value: Expr, at: Span): Expr {
  if (target.kind === 'field') return { kind: 'set-field', record: target.record, path: target.path, value, at };
  const setter = setters.get(target);
  if (!setter || target.kind !== 'apply') return unsupported('an assignment to an instance variable', at);
  return {
    ...target,
    callee: { kind: 'variable', path: setter, at: setter.at },
    arguments: [...target.arguments, value],
    at,
  };
}

/** In OCaml, `(f : A -> B)` is a function with the label `f`. In a claim, it names a function `f`. */
export function binder(written: TypeExpression & { kind: 'binder' }, inClaim: boolean): TypeExpression {
  const { pattern, type, fact, at } = written;
  if (inClaim || fact || pattern.kind !== 'variable' || writesCost(type)) return written;
  if (type.kind === 'arrow') return { ...type, label: `~${pattern.name}`, at };
  return type.kind === 'tuple' || type.kind === 'unsupported' ? unsupported('a labelled tuple', at) : written;
}

export function functor(
  parameters: Tree.FunctorParameter[],
  body: Tree.ModuleExpression,
  at: Span,
): Tree.ModuleExpression {
  if (parameters.length === 0) return body;
  if (body.kind === 'functor') return { ...body, parameters: [...parameters, ...body.parameters], at };
  return { kind: 'functor', parameters, body, at };
}

export function functorType(parameters: Tree.FunctorParameter[], result: Tree.ModuleType, at: Span): Tree.ModuleType {
  return parameters.reduceRight((rest, parameter) => ({ kind: 'functor', parameter, result: rest, at }), result);
}

export function sealed(module: Tree.ModuleExpression, signature: Tree.ModuleType | null): Tree.ModuleExpression {
  return signature ? { kind: 'sealed', module, signature, at: module.at } : module;
}

export function namedType(name: Path | Unmodelled, given: TypeExpression[], at: Span): TypeExpression {
  return 'kind' in name ? { ...name, at } : { kind: 'named', path: name, arguments: given, at };
}

/** `let f x = … [@@amor {| val f : T |}]` is `let f : T = fun x -> …`. */
export function withSignature(
  binding: Binding,
  { name, sense, type }: { name: Name; sense: string | null; type: TypeExpression },
): Binding {
  const { pattern } = binding;
  if (sense !== null)
    throw new InputError({
      code: 'syntax',
      at: name.at,
      message: 'a local signature has the sense of the claim around it',
      hint: `leave out \`${sense || 'upper'}\``,
    });
  if (pattern.kind !== 'variable' || pattern.name !== name.text)
    throw new InputError({
      code: 'syntax',
      at: name.at,
      message: `this \`val\` does not follow a definition of \`${name.text}\``,
    });
  return { ...binding, type, value: typed(binding.value, binding.type ?? null) };
}

export function loopClaims(...written: ({ name: Name; term: Expr }[] | null)[]): LoopClaims {
  const claims: LoopClaims = {};
  for (const { name, term } of written.flatMap((each) => each ?? [])) {
    const { text, at } = name;
    if (text !== 'invariant' && text !== 'potential')
      throw new InputError({
        code: 'syntax',
        at,
        message: `a loop can state an \`invariant\` and a \`potential\`, but no \`${text}\``,
      });
    if (claims[text]) throw new InputError({ code: 'syntax', at, message: `this loop states its ${text} twice` });
    claims[text] = term;
  }
  return claims;
}

/** The steps are a field and no node of their own, so that the expression keeps the form on which its meaning may depend. */
export function withSteps(expression: Expr, steps: Tree.WrittenSteps): Expr {
  return { ...expression, steps: [steps, ...(expression.steps ?? [])] };
}
