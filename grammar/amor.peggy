// The grammar of .amor, .ml and .raml files. It builds the tree of src/syntax/tree.ts.
//
// Its input is the tokens of src/syntax/tokens/lexer.ts, each followed by a space: a keyword or a mark as it is written, and
// any other token as its class. `let f x = x + 1` arrives as "let <lower> <lower> = <lower> + <number> <end> ".
//
// No two alternatives share a prefix that can hold an expression, so parsing takes linear time with no cache. Operators
// are read as flat chains, which src/syntax/grammar/precedence.ts groups.

{{
import { isBracket } from '../tokens/brackets.js';
import { checkDepth } from '../grammar/depth.js';
import { SOURCE_LIMITS } from '../limits.js';
import { negatedLiteral } from '../tokens/literals.js';
import * as make from '../grammar/nodes.js';
import { spanning } from '../positions.js';
import { endsOperand, groupExpression, groupPattern, isInfix } from '../grammar/precedence.js';
}}

{
  const { source, hasObjects } = options;
  /** How many terms are open. Inside one, `^` is the power. */
  let terms = 0;
  /** The names that `type a.` and `(type a)` have made type variables in the current item. */
  const abstractTypes = new Set();

  const token = () => source.tokenAt(offset());
  const at = () => source.span(offset(), range().end);
  const name = (named = token()) => ({ text: named.text, at: named.at });
  const unsupported = (reason) => make.unsupported(reason, at());
  const unsupportedItem = (reason, constructors = []) => ({ ...unsupported(reason), constructors });

  /** Whether the next token follows the last with no space. */
  function touches() {
    const index = source.indexAt(offset());
    const [before, after] = [source.tokens[index - 1].at, source.tokens[index].at];
    return before.endLine === after.line && before.endColumn === after.column;
  }

  /** A token adds at most two levels, so a short item needs no check. */
  function withinDepth(node) {
    const length = source.indexAt(range().end) - source.indexAt(offset());
    if (2 * length > SOURCE_LIMITS['levels of nesting']) checkDepth(node);
    return node;
  }
}

// Inside a named rule Peggy keeps no record of what it expected, which is faster. Only a faulty file is read twice.
File = QuietFile / CloseAllTerms @WholeFile

QuietFile "a file" = WholeFile

WholeFile = items:Items "<end> " { return { items }; }

Phrase = expression:Sequence ";; "? "<end> " { return withinDepth(expression); }

// ── Items ───────────────────────────────────────────────────────────────────────────────────────────────────────────

Items = groups:ItemGroup|.., ";; "| { return groups.flat(); }

// Only the first item after `;;` may be an expression.
ItemGroup = first:FirstItem rest:Item* { return [first, ...rest]; } / "" { return []; }

FirstItem
  = item:LetItem body:("in " @Sequence)? {
      if (!body) return item;
      return withinDepth({ kind: 'expression', expression: make.letIn([item], body, at()), at: at() });
    }
  / !LetItemStart @(Item / MainExpression)

MainExpression = expression:Sequence { return withinDepth({ kind: 'expression', expression, at: at() }); }

Item = LetItem / item:Declaration { abstractTypes.clear(); return withinDepth(item); }

LetItemStart = "let " !("open " / "module " / "exception ")

LetItem = &LetItemStart item:Let { abstractTypes.clear(); return withinDepth(item); }

Declaration
  = "val " name:ValueName ": " type:Scheme { return { kind: 'val', name, type, at: at() }; }
  / "measure " measures:Measure|1.., "and "| { return { kind: 'measure', measures, at: at() }; }
  / "lemma " name:Lower parameters:TermParameters ": " fact:Term {
      return { kind: 'lemma', name, parameters, fact, at: at() };
    }
  / "type " TypeParameters TypePath "+= " "private "? "| "? added:Constructor|1.., "| "| {
      return unsupportedItem('an extension of a type', added.map(({ name }) => name));
    }
  / "type " nonrec:"nonrec "? declarations:TypeDeclaration|1.., "and "| {
      return { kind: 'type', recursive: !nonrec, declarations, at: at() };
    }
  / "external " name:ValueName ": " type:Scheme "= " primitives:(&"<string> " @Literal)+ {
      return { kind: 'external', name, type, primitive: primitives[0].text, at: at() };
    }
  / "module " "type " (Upper / Lower) ("= " ModuleType)? { return unsupportedItem('a module type'); }
  / "module " "rec " names:(@Upper ": " ModuleType "= " ModuleExpression)|1.., "and "| {
      const items = names.map((name) => ({ kind: 'module', name, body: unsupported('a recursive module'), at: at() }));
      return { kind: 'include', module: { kind: 'structure', items, at: at() }, at: at() };
    }
  / "include " module:ModuleExpression { return { kind: 'include', module, at: at() }; }
  / Module
  / Open
  / Exception
  / "class " "type "? (!"= " Skipped)* "= " (Let "in ")* (!ItemStart Skipped)* { return unsupportedItem('a class'); }
  / "<let-operator> " "rec "? bindings:Binding|1.., "and "| {
      const value = unsupported('a syntax extension');
      return { kind: 'let', recursive: false, bindings: bindings.map((binding) => ({ ...binding, value })), at: at() };
    }
  / &"[% " Group { return unsupportedItem('a syntax extension'); }
  / "# " Lower Literal? { return unsupportedItem('a toplevel directive'); }

ItemStart
  = "let " / "val " / "type " / "measure " / "lemma " / "external " / "module " / "open " / "include " / "exception "
  / "class " / ";; "

Let = "let " rec:"rec "? bindings:Binding|1.., "and "| { return { kind: 'let', recursive: !!rec, bindings, at: at() }; }

Binding
  = name:ValueName parameters:Parameter+ type:Annotation? "= " body:Sequence {
      const value = make.lambda(parameters, make.typed(body, type), at());
      return { pattern: make.variablePattern(name), value, at: at() };
    }
  / pattern:Pattern type:(Coercion / ": " @Scheme)? "= " value:Sequence {
      return { pattern, type: type ?? undefined, value, at: at() };
    }

Measure = name:Lower parameters:TermParameters resultType:Annotation? "= " body:Term {
  return { name, parameters, resultType: resultType ?? undefined, body, at: at() };
}

TermParameters = groups:TermParameter* { return groups.flat(); }

TermParameter
  = "( " names:Lower+ ": " type:Type fact:Fact? ") " {
      const stated = (pattern) => (fact ? { kind: 'binder', pattern, type, fact, at: at() } : type);
      return names.map(make.variablePattern).map((pattern) => ({ pattern, type: stated(pattern), at: at() }));
    }
  / pattern:SimplePattern {
      return pattern.kind === 'typed'
        ? { pattern: pattern.pattern, type: pattern.type, at: at() }
        : { pattern, at: at() };
    }

Exception = "exception " declaration:Constructor alias:("= " @ConstructorPath)? {
  return { kind: 'exception', declaration, alias: alias ?? undefined, at: at() };
}

// ── Modules ─────────────────────────────────────────────────────────────────────────────────────────────────────────

Open = "open " "<prefix> "? module:ModuleExpression { return { kind: 'open', module, at: at() }; }

Module = "module " name:(Upper / Underscore) parameters:Parenthesised* sealed:Sealing? "= " body:ModuleExpression {
  if (parameters.length > 0) return { kind: 'module', name, body: unsupported('a functor'), at: at() };
  return { kind: 'module', name, body: sealed ? { ...body, sealed } : body, at: at() };
}

Sealing = ": " ModuleType { return true; }

ModuleExpression
  = "functor " Parenthesised+ "-> " ModuleExpression { return unsupported('a functor'); }
  / head:SimpleModule given:Parenthesised* { return given.length > 0 ? unsupported('a functor') : head; }

SimpleModule
  = "struct " items:Items "end " { return { kind: 'structure', items, at: at() }; }
  / path:ConstructorPath { return { kind: 'path', path, at: at() }; }
  / &("( " "val ") Group { return unsupported('a first-class module'); }
  / "( " body:ModuleExpression sealed:Sealing? ") " { return sealed ? { ...body, sealed } : body; }

// Read only to be skipped.
ModuleType = SimpleModuleType|1.., "-> "| ("with " ModuleConstraint|1.., "and "|)*

SimpleModuleType
  = "functor " Parenthesised+
  / "module " "type " "of " ModuleExpression
  / &"sig " Group
  / Parenthesised
  / ModulePrefix (Upper / Lower)

ModuleConstraint
  = "type " TypeParameters TypePath ("= " / ":= ") "private "? Type
  / "module " "type "? ConstructorPath ("= " / ":= ") ConstructorPath Parenthesised*

// ── Type declarations ───────────────────────────────────────────────────────────────────────────────────────────────

TypeDeclaration = parameters:TypeParameters name:Lower body:("= " "private "? @TypeBody)? TypeConstraint* {
  return { name, parameters, ...body, at: at() };
}

TypeConstraint = "constraint " Type "= " Type

TypeParameters = "( " @TypeParameter|1.., ", "| ") " / TypeParameter|0..1|

TypeParameter = ("+ " / "- " / "<prefix> " / "<infix> ")? @(TypeVariable / Underscore)

TypeBody
  = definition:TypeDefinition { return { definition }; }
  / manifest:Type definition:("= " "private "? @TypeDefinition)? {
      return { manifest, definition: definition ?? undefined };
    }

TypeDefinition
  = fields:Fields { return { kind: 'record', fields, at: at() }; }
  / !("<upper> " (". " / "( ")) "| "? constructors:Constructor|1.., "| "| { return make.variant(constructors, at()); }
  / "| " { return make.variant([], at()); }
  / ".. " { return unsupportedItem('an extensible type'); }

Constructor = name:ConstructorName body:ConstructorBody? { return { name, fields: [], ...body, at: at() }; }

ConstructorName
  = Upper
  / ("true " / "false ") { return name(); }
  / ("[ " "] " / "( " ") ") { return { text: text().replaceAll(' ', ''), at: at() }; }
  / ConsName

ConstructorBody
  = "of " record:Fields { return { record }; }
  / "of " @ConstructorFields
  / ": " (Fields "-> ")? Scheme { return { result: true }; }

ConstructorFields = parts:AppliedType|1.., "* "| rest:ArrowRest? {
  if (!rest) return { fields: parts };
  return { fields: [{ kind: 'arrow', from: make.tupleType(parts), ...rest, at: at() }] };
}

Fields = "{ " @Field|1.., "; "| "; "? "} "

Field = mutable:"mutable "? name:Lower ": " type:FieldType { return { name, mutable: !!mutable, type, at: at() }; }

FieldType = TypeVariable+ ". " Type { return unsupported('a polymorphic field'); } / Type

// ── Types ───────────────────────────────────────────────────────────────────────────────────────────────────────────

Annotation = Coercion / ": " type:Type coercion:Coercion? { return coercion ?? type; }

Coercion = ":> " Type { return unsupported('a coercion'); }

Scheme = (TypeVariable+ ". " / AbstractTypes ". ")? @Type

AbstractTypes = "type " names:Lower+ { for (const { text } of names) abstractTypes.add(text); }

Type
  = Forall ghosts:Ghosts+ ". " body:Type { return { kind: 'forall', ghosts: ghosts.flat(), body, at: at() }; }
  / label:TypeLabel? from:TupleType rest:ArrowRest? alias:("as " TypeVariable)? {
      if (label || alias) return unsupported(label ? 'a labelled argument' : 'a type named with `as`');
      return rest ? { kind: 'arrow', from, ...rest, at: at() } : from;
    }

Forall = &{ return token().text === 'forall'; } "<lower> "

Ghosts = "( " names:Lower+ ": " type:Type fact:Fact? ") " {
  return names.map((name) => ({ name, type, fact: fact ?? undefined, at: at() }));
}

Fact = "| " @Term

TypeLabel = "<label> " / &("? "? "<lower> " ": ") "? "? "<lower> " ": "

ArrowRest
  = "-> " to:Type { return { to }; }
  / "- " "[ " needs:Potential leaves:("=> " @Potential)? "] " "-> " to:Type {
      return { needs, leaves: leaves ?? undefined, to };
    }

Potential = "? " { return { kind: 'hole', at: at() }; } / Term

TupleType = parts:AppliedType|1.., "* "| { return parts.length > 1 ? { kind: 'tuple', parts, at: at() } : parts[0]; }

AppliedType = head:SimpleType paths:TypePath* {
  const start = paths.length > 0 ? at() : undefined;
  return paths.reduce((type, path) => ({ kind: 'named', path, arguments: [type], at: spanning(start, path.at) }), head);
}

SimpleType
  = path:TypePath {
      const isAbstract = path.modules.length === 0 && abstractTypes.has(path.text);
      if (isAbstract) return { kind: 'variable', name: path.text, at: at() };
      return { kind: 'named', path, arguments: [], at: at() };
    }
  / name:TypeVariable { return { kind: 'variable', name: name.text, at: name.at }; }
  / "_ " { return { kind: 'wildcard', at: at() }; }
  / &("( " BinderPattern ": ") "( " pattern:BinderPattern ": " type:Type fact:Fact? ") " {
      return { kind: 'binder', pattern, type, fact: fact ?? undefined, at: at() };
    }
  / &("( " "module ") Group { return unsupported('a first-class module'); }
  / !("( " BinderPattern ": ") "( " first:Type rest:(") " { return null; } / @(", " @Type)+ ") " @TypePath) {
      return rest ? { kind: 'named', path: rest[1], arguments: [first, ...rest[0]], at: at() } : first;
    }
  / &("[ " / "[% ") Group { return unsupported('a polymorphic variant'); }
  / (ObjectType / "# " TypePath) { return unsupported('an object'); }

// It holds no type, so that trying it before a bracketed type costs little.
BinderPattern = parts:BinderPart|1.., ", "| { return parts.length > 1 ? { kind: 'tuple', parts, at: at() } : parts[0]; }

BinderPart
  = name:Lower { return make.variablePattern(name); }
  / "_ " { return { kind: 'wildcard', at: at() }; }
  / Unit
  / "( " @BinderPattern ") "

ObjectType = "< " (ObjectType / !("> " / "< ") Skipped)* "> "

// ── Terms: potentials, facts, ghost arguments and the bodies of measures ────────────────────────────────────────────

Term = OpenTerm @Sequence CloseTerm

OpenTerm = "" { terms++; }

CloseTerm = "" { terms--; }

CloseAllTerms = "" { terms = 0; }

// ── Expressions ─────────────────────────────────────────────────────────────────────────────────────────────────────

// Statements and `let`s in a row are read by a loop, into one block.
Sequence = first:Clause rest:("; " @Clause)* ("; " !StartsLet)? {
  return make.block(rest.length > 0 ? [first, ...rest].flat() : first, at());
}

Clause = steps:LetIn* !StartsLet last:Statement { steps.push(last); return steps; }

Statement = expression:Expression { return { kind: 'expression', expression, at: expression.at }; }

StartsLet = "let " / "<let-operator> "

LetIn
  = @(Let / "let " @(Open / Module / Exception)) "in "
  / "<let-operator> " "rec "? (Binding / Lower)|1.., "and " / "<and-operator> "| "in " {
      return unsupported('a binding operator');
    }

Expression = first:FirstLink rest:Link* {
  return rest.length > 0 ? groupExpression([first, ...rest], terms > 0) : first.node;
}

FirstLink = node:Operand { return { node, at: at() }; }

Link = operator:Infix link:FirstLink { link.operator = operator; return link; }

Infix = &{ return isInfix(token(), terms > 0); } [^ ]+ " " { return name(); }

// All but an application and a loop reach as far to the right as they can.
Operand
  = callee:Simple given:(!AfterOperand @Argument)* {
      return given.length > 0 ? make.application(callee, given, at()) : callee;
    }
  / branches:Branch|1.., "else "| otherwise:("else " !"if " @Expression)? {
      return { kind: 'if', branches, otherwise: otherwise ?? undefined, at: at() };
    }
  / "match " scrutinee:Sequence "with " cases:Cases { return { kind: 'match', scrutinee, cases, at: at() }; }
  / "fun " parameters:Parameter+ type:(": " @AppliedType)? "-> " body:Sequence {
      return make.lambda(parameters, make.typed(body, type), at());
    }
  / "function " cases:Cases { return { kind: 'function', cases, at: at() }; }
  / steps:LetIn+ !StartsLet body:Sequence { return make.letIn(steps, body, at()); }
  / sign:Sign operand:Powers { return make.signed(sign, operand, at()); }
  / "assert " condition:Simple { return { kind: 'assert', condition, at: at() }; }
  / "<extension> " Operand { return unsupported('a syntax extension'); }
  / "lazy " Simple { return unsupported('a lazy value'); }
  / "try " Sequence "with " Cases { return unsupported('an exception handler'); }
  / "while " Sequence Loop { return unsupported('a `while` loop'); }
  / "for " Pattern "= " Sequence ("to " / "downto ") Sequence Loop { return unsupported('a `for` loop'); }

// The commonest tokens that end an application, to spare trying each kind of argument on them.
AfterOperand = &{ return endsOperand(token()); }

Branch = "if " condition:Sequence "then " body:Expression { return { condition, body, at: at() }; }

Cases = "| "? @Case|1.., "| "|

Case = pattern:Pattern guard:("when " @Sequence)? "-> " body:(Sequence / Unreachable) {
  return { pattern, guard: guard ?? undefined, body, at: at() };
}

Unreachable = ". " { return unsupported('a refutation case'); }

Loop = "do " Sequence? "done "

Sign = ("- " / "-. " / "+ " / "+. ") { return name(); }

// As in mathematics, the term `-x ^ 2` is the negation of a square.
Powers = first:FirstLink rest:(&{ return terms > 0; } &"^ " @Link)* { return groupExpression([first, ...rest], true); }

Argument
  = Simple
  / "# " OpenTerm term:Simple CloseTerm { return { kind: 'ghost', term, at: at() }; }
  / label:("<label> " { return token().text; }) value:Simple {
      return { ...unsupported('a labelled argument'), labelled: { label, value } };
    }
  / ("~ " / "? ") (Lower / Parenthesised) { return unsupported('a labelled argument'); }

Simple = head:Atom suffixes:Suffix* {
  if (suffixes.length === 0) return head;
  const start = at();
  return suffixes.reduce((record, suffix) => {
    const whole = spanning(start, suffix.at);
    if (suffix.kind === 'index') {
      const callee = { kind: 'variable', path: { modules: ['String'], text: 'get', at: suffix.at }, at: suffix.at };
      return { kind: 'apply', callee, arguments: [record, suffix.index], at: whole };
    }
    return suffix.kind ? { ...suffix, at: whole } : { kind: 'field', record, path: suffix, at: whole };
  }, head);
}

Suffix
  = ". " "[ " index:Sequence "] " { return { kind: 'index', index, at: at() }; }
  / ". " @(FieldPath / "<infix> "? &("( " / "[ " / "{ ") Group { return unsupported('an array index'); })
  / &"# " &{ return hasObjects && touches(); } "# " Lower { return unsupported('a method call'); }

Atom
  = name:Lower { return make.variable(name); }
  / Literal
  / Qualified
  / Bracketed
  / "begin " body:Sequence? "end " { return body ?? { kind: 'tuple', parts: [], at: at() }; }
  / operator:("<prefix> " { return name(); }) operand:Atom {
      return make.application(make.variable(operator), [operand], at());
    }
  / "` " (Upper / Lower) { return unsupported('a polymorphic variant'); }
  / (&"object " Group / "new " FieldPath) { return unsupported('an object'); }
  / &"[% " Group { return unsupported('a syntax extension'); }

Qualified
  = modules:(@Upper ". ")+
    rest:(name:ValueName { return { name }; } / tag:Upper !". " { return { tag }; } / Bracketed) {
      if (rest.name) return make.variable(rest.name, modules);
      if (rest.tag) return { kind: 'construct', path: make.path(modules, rest.tag), at: at() };
      return make.localOpen(modules, rest, at());
    }
  / tag:Upper !". " { return { kind: 'construct', path: make.path([], tag), at: tag.at }; }

Bracketed
  = &"( " @InParentheses
  / "[ " elements:Elements "] " { return { kind: 'list', elements, at: at() }; }
  / "[| " Elements "|] " { return unsupported('an array'); }
  / &("{ " "< ") Group { return unsupported('an object'); }
  / "{ " base:(@Simple "with ")? fields:FieldValue|1.., "; "| "; "? "} " {
      return { kind: 'record', base: base ?? undefined, fields, at: at() };
    }

InParentheses
  = Unit
  / name:OperatorName { return make.variable(name); }
  / tag:ConsName { return { kind: 'construct', path: make.path([], tag), at: at() }; }
  / &("( " "module ") Group { return unsupported('a first-class module'); }
  / "( " expression:Sequence type:Annotation? ") " {
      return type ? { kind: 'typed', expression, type, at: at() } : expression;
    }

Elements = @Expression|.., "; "| "; "?

FieldValue = path:FieldPath type:Annotation? value:("= " @Expression)? {
  return { path, value: make.typed(value ?? make.variable(path), type) };
}

// ── Patterns ────────────────────────────────────────────────────────────────────────────────────────────────────────

Pattern = first:FirstPatternLink rest:PatternLink* {
  return rest.length > 0 ? groupPattern([first, ...rest]) : first.node;
}

FirstPatternLink = node:AppliedPattern { return { node, at: at() }; }

PatternLink
  = operator:((":: " / ", " / "| ") { return name(); }) link:FirstPatternLink { link.operator = operator; return link; }
  / "as " alias:ValueName { return { alias }; }

AppliedPattern
  = path:PatternConstructor (&("( " "type ") Group)? argument:AppliedPattern? {
      return { kind: 'construct', path, argument: argument ?? undefined, at: at() };
    }
  / "` " (Upper / Lower) argument:AppliedPattern? {
      return make.unsupportedPattern('a polymorphic variant', [argument], at());
    }
  / "exception " caught:AppliedPattern { return make.unsupportedPattern('an exception handler', [caught], at()); }
  / "lazy " forced:SimplePattern { return make.unsupportedPattern('a lazy value', [forced], at()); }
  / SimplePattern

PatternConstructor = @ConstructorPath !". " / tag:ConsName { return make.path([], tag); }

SimplePattern
  = name:ValueName { return make.variablePattern(name); }
  / "_ " { return { kind: 'wildcard', at: at() }; }
  / Unit
  / &("( " "module ") Group { return make.unsupportedPattern('a first-class module', [], at()); }
  / "( " pattern:Pattern type:(": " @Scheme)? ") " {
      return type ? { kind: 'typed', pattern, type, at: at() } : pattern;
    }
  / "[ " elements:Pattern|.., "; "| "; "? "] " { return { kind: 'list', elements, at: at() }; }
  / &("<char> " ".. ") low:Literal ".. " &"<char> " high:Literal {
      return { kind: 'range', low: low.text, high: high.text, at: at() };
    }
  / Literal
  / &(Sign "<number> ") sign:Sign number:Literal {
      return (sign.text[0] === '-' && negatedLiteral(number, at())) || number;
    }
  / path:PatternConstructor { return { kind: 'construct', path, at: at() }; }
  / "{ " fields:FieldPattern|1.., "; "| ("; " "_ ")? "; "? "} " { return { kind: 'record', fields, at: at() }; }
  / "[| " parts:Pattern|.., "; "| "; "? "|] " { return make.unsupportedPattern('an array', parts, at()); }
  / (Upper ". ")+ inner:SimplePattern { return make.unsupportedPattern('a module opened in a pattern', [inner], at()); }
  / ("` " (Upper / Lower) / "# " TypePath) { return make.unsupportedPattern('a polymorphic variant', [], at()); }

FieldPattern = path:FieldPath type:Annotation? given:("= " @Pattern)? {
  const pattern = given ?? make.variablePattern(path);
  return { path, pattern: type ? { kind: 'typed', pattern, type, at: at() } : pattern };
}

Parameter
  = "( " AbstractTypes ") " { return null; }
  / SimplePattern
  / ("<label> " / "~ " / "? ") pattern:(!"( " @SimplePattern / Unit / "( " @Pattern Annotation? ("= " Sequence)? ") ") {
      return make.unsupportedPattern('a labelled parameter', [pattern], at());
    }

// ── Names and tokens ────────────────────────────────────────────────────────────────────────────────────────────────

Lower = "<lower> " { return name(); }

Upper = "<upper> " { return name(); }

Underscore = "_ " { return name(); }

TypeVariable = "<type-variable> " { return { text: token().text.slice(1), at: at() }; }

Literal = ("<number> " / "<string> " / "<char> " / "true " / "false ") { return make.literal(token(), terms > 0); }

Unit = "( " ") " { return { kind: 'tuple', parts: [], at: at() }; }

ValueName = Lower / OperatorName

OperatorName = &("( " Operator ") ") "( " operator:Operator ") " { return { text: operator.text, at: at() }; }

Operator = !(":: " / ", ") @Infix / ("<prefix> " / "<let-operator> " / "<and-operator> ") { return name(); }

ConsName = &("( " ":: ") "( " ":: " ") " { return { text: '::', at: at() }; }

ModulePrefix = (@Upper ". ")*

ConstructorPath = names:Upper|1.., ". "| { return make.path(names.slice(0, -1), names.at(-1)); }

FieldPath = modules:ModulePrefix last:Lower { return make.path(modules, last); }

TypePath = modules:(@Upper Parenthesised* ". ")* last:Lower { return make.path(modules, last); }

// What amor does not model is skipped by its brackets alone.
Parenthesised = &"( " Group

Group
  = "( " Skipped* ") "
  / ("[ " / "[% ") Skipped* "] "
  / "[| " Skipped* "|] "
  / "{ " Skipped* "} "
  / ("begin " / "struct " / "sig " / "object ") Skipped* "end "
  / "do " Skipped* "done "

Skipped = Group / &{ return !isBracket(token()); } !"<end> " [^ ]+ " "
