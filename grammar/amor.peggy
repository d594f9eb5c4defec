// The grammar of .amor, .ml, .mli and .raml files. It builds the tree of src/syntax/tree.ts.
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
import { writesCost } from '../walk.js';
}}

{
  const { source, dialect } = options;
  /** The claims that have been read, by their place in the input, since a faulty file is read twice. */
  const claims = new Map();
  /** How many of amor's own declarations are open. */
  let declarations = 0;
  /** How many terms are open. Inside one, `^` is the power. */
  let terms = 0;
  /** The names that `type a.` and `(type a)` have made type variables in the current item. */
  const abstractTypes = new Set();

  const token = () => source.tokenAt(offset());
  const at = () => source.span(offset(), range().end);
  const name = (named = token()) => ({ text: named.text, at: named.at });
  const unsupported = (reason) => make.unsupported(reason, at());
  const optional = (part) => part ?? undefined;
  const tokensRead = () => source.tokens.slice(source.indexAt(offset()), source.indexAt(range().end));
  const emptySignature = () => ({ kind: 'signature', items: [], at: at() });
  const inClaim = () => declarations > 0 || !dialect.isOcaml;
  const literalDialect = () => (declarations > 0 || terms > 0 ? { ...dialect, isOcaml: false } : dialect);

  function claim(item) {
    claims.set(offset(), item);
    return item;
  }

  /** Whether the token that is so far `ahead` follows the one before it with no space. */
  function touches(ahead) {
    const index = source.indexAt(offset()) + ahead;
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
File = QuietFile / StartAgain @WholeFile

QuietFile "a file" = WholeFile

WholeFile = items:Items "<end> " { return { items, claims: [...claims.values()] }; }

StartAgain = "" { terms = declarations = 0; }

Interface = items:SignatureItems "<end> " { return { items, claims: [...claims.values()] }; }

Phrase = expression:Sequence ";; "? "<end> " { return withinDepth(expression); }

// ── Items ───────────────────────────────────────────────────────────────────────────────────────────────────────────

Items = groups:ItemGroup|.., ";; "| { return groups.flat(); }

// Only the first item after `;;` may be an expression.
ItemGroup = first:FirstItem rest:Item* { return [first, ...rest]; } / "" { return []; }

FirstItem
  = marked:"<extension> "? item:LetItem body:("in " @Sequence)? {
      const whole = body ? { kind: 'expression', expression: make.letIn([item], body, at()), at: at() } : item;
      return withinDepth(marked ? { kind: 'extension', item: whole, at: at() } : whole);
    }
  / !("<extension> "? LetItemStart) @(Item / MainExpression)

MainExpression = expression:Sequence { return withinDepth({ kind: 'expression', expression, at: at() }); }

Item
  = LetItem
  / item:Definition { abstractTypes.clear(); return withinDepth(item); }
  / "<extension> " item:Item { return { kind: 'extension', item, at: at() }; }

LetItemStart = "let " !("open " / "module " / "exception ")

LetItem = &LetItemStart item:Let { abstractTypes.clear(); return withinDepth(item); }

Definition
  = &("val " / "assume " / "measure " / "lemma ") OpenDeclaration @OwnDeclaration CloseDeclaration
  / Declaration
  / "module " "rec " modules:ModuleBinding|1.., "and "| { return { kind: 'recursive-modules', modules, at: at() }; }
  / "include " module:ModuleExpression { return { kind: 'include', module, at: at() }; }
  / Module
  / "<item-extension> " { return { kind: 'extension', at: at() }; }
  / "# " name:Lower (Literal / FieldPath / ConstructorPath)? { return { kind: 'directive', name, at: at() }; }

OwnDeclaration
  = item:Val { return claim(item); }
  / "assume " "val " sense:Sense? modules:ModulePrefix last:ValueName ": " type:Scheme {
      return { kind: 'assume', path: make.path(modules, last), ...(sense && { sense }), type, at: at() };
    }
  / "measure " measures:Measure|1.., "and "| { return { kind: 'measure', measures, at: at() }; }
  / "lemma " name:Lower parameters:TermParameters ": " fact:Term steps:("do " @Term "done ")? {
      return claim({ kind: 'lemma', name, parameters, fact, ...(steps && { steps }), at: at() });
    }

OpenDeclaration = "" { declarations++; }

CloseDeclaration = "" { declarations--; }

Val = "val " sense:Sense? name:ValueName ": " type:Scheme {
  return { kind: 'val', name, ...(sense && { sense }), type, at: at() };
}

// These words are no keywords: `val lower : T` is about a value of that name.
Sense = word:Lower &{ return ['upper', 'lower', 'exact', 'expected'].includes(word.text); } !": " {
  return word.text === 'upper' ? '' : word.text;
}

// What a structure and a signature can both hold.
Declaration
  = "type " TypeParameters TypePath "+= " "private "? "| "? added:(@Constructor ("= " ConstructorAlias)?)|1.., "| "| {
      return { kind: 'type-extension', constructors: added.map(({ name }) => name), at: at() };
    }
  / "type " nonrec:"nonrec "? declarations:TypeDeclaration|1.., "and "| {
      const tokens = tokensRead();
      const words = tokens.flatMap(({ attributes }) => (attributes?.includes('deriving') ? attributes : []));
      const whole = spanning(at(), tokens.at(-1).attributesEnd ?? at());
      return { kind: 'type', recursive: !nonrec, declarations, derived: words.length > 0 ? words : undefined, at: whole };
    }
  / "external " name:ValueName ": " type:Scheme "= " primitives:(&"<string> " @Literal)+ {
      return { kind: 'external', name, type, primitive: primitives[0].text, at: at() };
    }
  / "module " "type " name:(Upper / Lower) signature:("= " @ModuleType)? {
      return { kind: 'module-type', name, signature: optional(signature), at: at() };
    }
  / Open
  / Exception
  / "class " isType:"type "? names:Class|1.., "and "| { return { kind: 'class', names, isType: !!isType, at: at() }; }
  / Claims

Claims = "<claims> " OpenDeclaration items:Items CloseDeclaration "</claims> " {
  return { kind: 'claims', items, at: at() };
}

// Read only for its name.
Class = "virtual "? (&"[ " Group)? @Lower (("= " / "-> " / ": ") LetIn* / !(ItemStart / "and ") Skipped)*

ItemStart
  = "let " / "val " / "type " / "measure " / "lemma " / "assume " / "external " / "module " / "open " / "include "
  / "exception " / "class " / ";; " / "<claims> " / "<extension> " / "<item-extension> "

Let = keyword:("let " { return token(); }) rec:"rec "? bindings:ClaimedBinding|1.., "and "| {
  const last = source.tokens[source.indexAt(range().end) - 1];
  const hasAttribute = (!!keyword.attributes || !!last.attributes?.includes('[@@')) || undefined;
  return { kind: 'let', recursive: !!rec, bindings, hasAttribute, at: at() };
}

// OCaml has no way to write a cost in a type, so a local signature goes in an attribute.
ClaimedBinding = binding:Binding stated:LocalVal? { return stated ? make.withSignature(binding, stated) : binding; }

LocalVal = "<local-claims> " OpenDeclaration "val " sense:Sense? name:ValueName ": " type:Type CloseDeclaration "</claims> " {
  return { name, sense, type };
}

Binding
  = name:ValueName parameters:Parameter+ annotate:Annotation? "= " body:Sequence {
      const value = make.lambda(parameters, annotate?.(body) ?? body, at());
      return { pattern: make.variablePattern(name), value, at: at() };
    }
  / pattern:Pattern type:(": " @Scheme)? target:(":> " @Type)? "= " value:Sequence {
      if (!target) return { pattern, type: optional(type), value, at: at() };
      return { pattern, value: { kind: 'coerce', expression: make.typed(value, type), type: target, at: at() }, at: at() };
    }

Measure = name:Lower parameters:TermParameters resultType:(": " @Type)? "= " body:Term {
  return { name, parameters, resultType: optional(resultType), body, at: at() };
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

Exception = "exception " declaration:Constructor alias:("= " @ConstructorAlias)? {
  return { kind: 'exception', declaration, alias: optional(alias), at: at() };
}

ConstructorAlias = ConstructorPath / tag:ConstructorName { return make.path([], tag); }

// ── Modules ─────────────────────────────────────────────────────────────────────────────────────────────────────────

Open = "open " "<prefix> "? module:ModuleExpression { return { kind: 'open', module, at: at() }; }

Module = "module " binding:ModuleBinding { return { kind: 'module', ...binding, at: at() }; }

ModuleBinding = name:ModuleName parameters:FunctorParameter* signature:(": " @ModuleType)? "= " body:ModuleExpression {
  return { name, body: make.functor(parameters, make.sealed(body, signature), at()) };
}

ModuleName = Upper / Underscore

FunctorParameter
  = "( " ") " { return { name: { text: '_', at: at() }, signature: emptySignature() }; }
  / "( " name:ModuleName ": " signature:ModuleType ") " { return { name, signature }; }

ModuleExpression
  = "functor " parameters:FunctorParameter+ "-> " body:ModuleExpression { return make.functor(parameters, body, at()); }
  / functor:SimpleModule given:FunctorArgument* {
      return given.length > 0 ? { kind: 'application', functor, arguments: given, at: at() } : functor;
    }

FunctorArgument = "( " ") " { return { kind: 'structure', items: [], at: at() }; } / &"( " @SimpleModule

SimpleModule
  = "struct " items:Items "end " { return { kind: 'structure', items, at: at() }; }
  / path:ConstructorPath { return { kind: 'path', path, at: at() }; }
  / &("( " "<extension> "? "val ") Group { return unsupported('a first-class module'); }
  / "( " body:ModuleExpression signature:(": " @ModuleType)? ") " { return make.sealed(body, signature); }
  / ExtensionNode

ExtensionNode = "<extension-node> " { return unsupported('a syntax extension'); }

// ── Signatures ──────────────────────────────────────────────────────────────────────────────────────────────────────

ModuleType
  = ("functor " / &("( " (") " / ModuleName ": "))) parameters:FunctorParameter+ "-> " result:ModuleType {
      return make.functorType(parameters, result, at());
    }
  / base:SimpleModuleType groups:("with " @ModuleConstraint|1.., "and "|)* result:("-> " @ModuleType)? {
      const signature = groups.length > 0 ? { kind: 'with', signature: base, constraints: groups.flat(), at: at() } : base;
      return result ? make.functorType([{ name: { text: '_', at: at() }, signature }], result, at()) : signature;
    }

SimpleModuleType
  = "sig " items:SignatureItems "end " { return { kind: 'signature', items, at: at() }; }
  / "module " "type " "of " module:ModuleExpression { return { kind: 'of-module', module, isAlias: false, at: at() }; }
  / "( " @ModuleType ") "
  / modules:AppliedPrefix last:(Upper / Lower) {
      return modules ? { kind: 'path', path: make.path(modules, last), at: at() } : unsupported('a path through a functor');
    }
  / ExtensionNode

ModuleConstraint
  = "type " parameters:TypeParameters path:FieldPath removes:Equals "private "? manifest:Type TypeConstraint* {
      return { kind: 'type', path, removes, declaration: { name: path, parameters, manifest, at: at() } };
    }
  / "module " "type " modules:ModulePrefix last:(Upper / Lower) removes:Equals signature:ModuleType {
      return { kind: 'signature', path: make.path(modules, last), removes, signature };
    }
  / "module " path:ConstructorPath removes:Equals module:AppliedPath { return { kind: 'module', path, removes, module }; }

Equals = "= " { return false; } / ":= " { return true; }

AppliedPath = names:(@Upper Parenthesised*)|1.., ". "| {
  return text().includes('(') ? unsupported('a path through a functor') : make.moduleNamed(names);
}

SignatureItems = ";; "* items:(@SignatureItem ";; "*)* { return items.flat(); }

SignatureItem
  = item:Val { abstractTypes.clear(); return withinDepth(item.sense || writesCost(item.type) ? claim(item) : item); }
  / &("type " TypeParameters Lower ":= ") "type " declarations:TypeSubstitution|1.., "and "| {
      return { kind: 'substitution', item: { kind: 'type', recursive: false, declarations, at: at() }, at: at() };
    }
  / "module " "type " name:(Upper / Lower) ":= " signature:ModuleType {
      return { kind: 'substitution', item: { kind: 'module-type', name, signature, at: at() }, at: at() };
    }
  / "open " "<prefix> "? module:AppliedPath { return { kind: 'open', module, at: at() }; }
  / item:Declaration { return withinDepth(item); }
  / "module " "rec " @ModuleDeclaration|1.., "and "|
  / "module " name:ModuleName removes:Equals module:AppliedPath {
      const item = { kind: 'module', name, signature: { kind: 'of-module', module, isAlias: true, at: at() }, at: at() };
      return removes ? { kind: 'substitution', item, at: at() } : item;
    }
  / "module " @ModuleDeclaration
  / "include " signature:ModuleType { return { kind: 'include', signature, at: at() }; }
  / ("<item-extension> " / "<extension> " SignatureItem) { return { kind: 'extension', at: at() }; }

ModuleDeclaration = name:ModuleName parameters:FunctorParameter* ": " signature:ModuleType {
  return withinDepth({ kind: 'module', name, signature: make.functorType(parameters, signature, at()), at: at() });
}

TypeSubstitution = parameters:TypeParameters name:Lower ":= " "private "? body:TypeBody TypeConstraint* {
  return { name, parameters, ...body, at: at() };
}

// ── Type declarations ───────────────────────────────────────────────────────────────────────────────────────────────

TypeDeclaration = parameters:TypeParameters name:Lower body:("= " "private "? @TypeBody)? constraints:TypeConstraint* {
  const isAlias = constraints.length > 0 && !body?.definition;
  return { name, parameters, ...(isAlias ? { manifest: unsupported('a constraint on a type') } : body), at: at() };
}

TypeConstraint = "constraint " Type "= " Type

TypeParameters = "( " @TypeParameter|1.., ", "| ") " / TypeParameter|0..1|

TypeParameter = ("+ " / "- " / "<prefix> " / "<infix> ")* @(TypeVariable / Underscore)

TypeBody
  = definition:TypeDefinition { return { definition }; }
  / manifest:Type definition:("= " "private "? @TypeDefinition)? {
      return { manifest, definition: optional(definition) };
    }

TypeDefinition
  = fields:Fields { return { kind: 'record', fields, at: at() }; }
  / !("<upper> " (". " / "( ")) "| "? constructors:Constructor|1.., "| "| {
      return { kind: 'variant', constructors, at: at() };
    }
  / "| " { return { kind: 'variant', constructors: [], at: at() }; }
  / ".. " { return { kind: 'extensible', at: at() }; }

Constructor = name:ConstructorName body:ConstructorBody? { return { name, fields: [], ...body, at: at() }; }

ConstructorName
  = Upper
  / ("true " / "false ") { return name(); }
  / ("[ " "] " / "( " ") ") { return { text: text().replaceAll(' ', ''), at: at() }; }
  / ConsName

ConstructorBody
  = "of " record:Fields { return { record }; }
  / "of " @ConstructorFields
  / ": " (TypeVariable+ ". ")? @GeneralisedConstructor

GeneralisedConstructor
  = record:Fields "-> " result:AppliedType { return { record, result }; }
  / parts:AppliedType|1.., "* "| result:("-> " @AppliedType)? {
      return result ? { fields: parts, result } : { result: parts[0] };
    }

ConstructorFields = parts:AppliedType|1.., "* "| rest:ArrowRest? {
  if (!rest) return { fields: parts };
  return { fields: [{ kind: 'arrow', from: make.tupleType(parts), ...rest, at: at() }] };
}

Fields = "{ " @Field|1.., "; "| "; "? "} "

Field = mutable:"mutable "? name:Lower ": " type:Scheme { return { name, mutable: !!mutable, type, at: at() }; }

// ── Types ───────────────────────────────────────────────────────────────────────────────────────────────────────────

// Gives a function that puts the annotation on an expression.
Annotation = &(": " / ":> ") type:(": " @Type)? target:(":> " @Type)? &{ return type || target; } {
  return (expression, place = expression.at) => {
    const typed = type ? { kind: 'typed', expression, type, at: place } : expression;
    return target ? { kind: 'coerce', expression: typed, type: target, at: place } : typed;
  };
}

Scheme = variables:(@TypeVariable+ ". " / @AbstractTypes ". ")? body:Type {
  return variables ? { kind: 'polymorphic', variables, body, at: at() } : body;
}

AbstractTypes = "type " names:Lower+ { 
  for (const { text } of names) abstractTypes.add(text);
  return names;
}

Type
  = Forall ghosts:(Ghosts / CostGhost)+ ". " body:Type { return { kind: 'forall', ghosts: ghosts.flat(), body, at: at() }; }
  / label:TypeLabel? from:TupleType rest:ArrowRest? aliases:("as " TypeVariable)* {
      if (aliases.length > 0) return unsupported('a type named with `as`');
      if (!rest) return label ? unsupported('a labelled tuple') : from;
      return { kind: 'arrow', ...(label && { label }), from, ...rest, at: at() };
    }

Forall = &{ return token().text === 'forall'; } "<lower> "

Ghosts = "( " names:Lower+ ": " type:Type fact:Fact? ") " {
  return names.map((name) => ({ name, type, fact: optional(fact), at: at() }));
}

CostGhost = name:Lower { return { name, type: make.namedType({ ...name, text: 'cost', modules: [] }, [], at()), at: at() }; }

Fact = "| " @Term

TypeLabel
  = Label
  / &("? "? "<lower> " ": ") mark:"? "? name:Lower ": " { return `${mark ? '?' : '~'}${name.text}`; }

Label = "<label> " { return token().text.slice(0, -1); }

ArrowRest
  = "-> " to:Type { return { to }; }
  / "- " "[ " needs:Potential leaves:("=> " @Potential)? "] " "-> " to:Type {
      return { needs, leaves: optional(leaves), to };
    }

Potential = "? " { return { kind: 'hole', at: at() }; } / Term

TupleType = first:AppliedType rest:("* " @(&("<lower> " ": ") @TypeLabel)? @AppliedType)* {
  if (rest.some(([label]) => label)) return unsupported('a labelled tuple');
  return rest.length > 0 ? { kind: 'tuple', parts: [first, ...rest.map(([, part]) => part)], at: at() } : first;
}

AppliedType = head:SimpleType suffixes:(Charges / TypeName)* {
  const start = suffixes.length > 0 ? at() : undefined;
  return suffixes.reduce((type, suffix) => {
    const span = spanning(start, suffix.at);
    return suffix.charges ? { kind: 'charged', type, charges: suffix.charges, at: span } : make.namedType(suffix, [type], span);
  }, head);
}

// `[c, n]` is read as one term, a tuple, unless it has a hole.
Charges = "[ " holes:("? " ", " { return { kind: 'hole', at: at() }; })* last:Potential "] " {
  return { charges: [...holes, ...(last.kind === 'tuple' && last.parts.length > 0 ? last.parts : [last])], at: at() };
}

TypeName = TypePath / "# " TypePath { return unsupported('an object'); }

SimpleType
  = path:TypeName {
      const isAbstract = path.modules?.length === 0 && abstractTypes.has(path.text);
      return isAbstract ? { kind: 'variable', name: path.text, at: at() } : make.namedType(path, [], at());
    }
  / (Upper ". ")+ &("( " / "[ ") Group { return unsupported('a module opened in a type'); }
  / name:TypeVariable { return { kind: 'variable', name: name.text, at: name.at }; }
  / "_ " { return { kind: 'wildcard', at: at() }; }
  / &("( " BinderPattern ": ") "( " pattern:BinderPattern ": " type:Type fact:Fact? ") " {
      return make.binder({ kind: 'binder', pattern, type, fact: optional(fact), at: at() }, inClaim());
    }
  / &Package Group { return unsupported('a first-class module'); }
  / !("( " BinderPattern ": ") "( " first:Type rest:(") " { return null; } / @(", " @Type)+ ") " @TypeName) {
      return rest ? make.namedType(rest[1], [first, ...rest[0]], at()) : first;
    }
  / "[ " bound:("< " / "> ")? "| "? rows:(TagDeclaration / Type)|.., "| "| ("> " Tag+)? "] " {
      const [tags, inherited] = [rows.filter(({ kind }) => !kind), rows.filter(({ kind }) => kind)];
      return { kind: 'tags', tags, inherited, isExact: !bound, at: at() };
    }
  / ObjectType { return unsupported('an object'); }
  / ExtensionNode

Package = "( " "<extension> "? "module "

TagDeclaration = name:Tag fields:("of " Ampersand? @Type|1.., Ampersand|)? {
  return { name, fields: fields?.slice(0, 1) ?? [], at: at() };
}

Ampersand = &{ return token().text === '&'; } "<infix> "

Tag = "` " tag:(Upper / Lower) { return { text: `\`${tag.text}`, at: at() }; }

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

// ── Expressions ─────────────────────────────────────────────────────────────────────────────────────────────────────

// Statements and `let`s in a row are read by a loop, into one block.
Sequence
  = steps:Clauses
    // OCaml reads `let … in a; |> f` as `(let … in a) |> f`.
    stray:(&{ return steps.some(({ kind }) => kind !== 'expression'); } "; " Link+)?
    ("; " !StartsLet)? {
      return stray ? unsupported('an operator after `;`') : make.block(steps, at());
    }

Clauses = first:Clause rest:("; " @Clause)* { return rest.length > 0 ? [first, ...rest].flat() : first; }

Clause = steps:LetIn* !StartsLet last:Statement { steps.push(last); return steps; }

Statement = expression:Expression { return { kind: 'expression', expression, at: expression.at }; }

StartsLet = "let "

LetIn = @(Let / "let " @(Open / Module / Exception)) "in "

OperatorBinding = operator:([^ ]+ " " { return name(); }) binding:(Binding / Punned) { return { operator, ...binding }; }

Punned = name:ValueName { return { pattern: make.variablePattern(name), value: make.variable(name), at: at() }; }

Expression = first:FirstLink rest:Link* steps:Steps? {
  const expression = rest.length > 0 ? groupExpression([first, ...rest], terms > 0) : first.node;
  return steps ? make.withSteps(expression, steps) : expression;
}

Steps = "<steps> " body:Term "</claims> " { return claim({ kind: 'steps', body, at: at() }); }

FirstLink = node:(Operand / TuplePart) { return { node, at: at() }; }

TuplePart = (Label Operand / "~ " (Lower / Parenthesised)) { return unsupported('a labelled tuple'); }

Link = operator:Infix link:FirstLink { link.operator = operator; return link; }

Infix = &{ return isInfix(token(), terms > 0); } [^ ]+ " " { return name(); }

// All but an application and a loop reach as far to the right as they can.
Operand
  = &{ return terms > 0; } Forall variables:Ghosts+ ". " body:Sequence {
      return { kind: 'all', variables: variables.flat(), body, at: at() };
    }
  / steps:Steps operand:Operand { return make.withSteps(operand, steps); }
  / callee:Simple given:(!AfterOperand @Argument)* {
      return given.length > 0 ? make.application(callee, given, at()) : callee;
    }
  / branches:Branch|1.., "else "| otherwise:("else " !"if " @Expression)? {
      return { kind: 'if', branches, otherwise: optional(otherwise), at: at() };
    }
  / "match " scrutinee:Sequence "with " cases:Cases { return { kind: 'match', scrutinee, cases, at: at() }; }
  / "fun " parameters:Parameter+ type:(": " @AppliedType)? "-> " body:Sequence {
      return make.lambda(parameters, make.typed(body, type), at());
    }
  / "function " cases:Cases { return { kind: 'function', cases, at: at() }; }
  / steps:LetIn+ !StartsLet body:Sequence { return make.letIn(steps, body, at()); }
  / &"<let-operator> " bindings:OperatorBinding|1.., &"<and-operator> "| "in " body:Sequence {
      return { kind: 'bind', bindings, body, at: at() };
    }
  / sign:Sign operand:Powers { return make.signed(sign, operand, at(), literalDialect()); }
  / "assert " condition:Simple { return { kind: 'assert', condition, at: at() }; }
  / "<extension> " !("begin " / "object " / "new ") Extended { return unsupported('a syntax extension'); }
  / "lazy " body:Simple { return { kind: 'lazy', body, at: at() }; }
  / "try " scrutinee:Sequence "with " cases:Cases { return { kind: 'try', scrutinee, cases, at: at() }; }
  / "while " before:LoopClaims? condition:Sequence body:Loop after:LoopClaims? {
      return { kind: 'while', condition, body, ...make.loopClaims(before, after), at: at() };
    }
  / "for " before:LoopClaims? counter:Pattern "= " first:Sequence direction:("to " / "downto ") last:Sequence body:Loop
    after:LoopClaims? {
      const isDown = direction !== 'to ';
      return { kind: 'for', counter, first, last, isDown, body, ...make.loopClaims(before, after), at: at() };
    }

LoopClaims = &{ return token().text === '[@'; } "<local-claims> " @LoopClaim|1.., "; "| "; "? "</claims> "

LoopClaim = name:Lower ": " OpenTerm term:Expression CloseTerm { return { name, term }; }

// `let%ext x and y in …` may leave out the values.
Extended = &("let " Lower ("in " / "and ")) "let " (Binding / Punned)|1.., "and "| "in " Sequence / Operand

// The commonest tokens that end an application, to spare trying each kind of argument on them.
AfterOperand = &{ return endsOperand(token()); }

Branch = "if " condition:Sequence "then " body:Expression { return { condition, body, at: at() }; }

Cases = "| "? @Case|1.., "| "|

Case = pattern:Pattern guard:("when " @Sequence)? "-> " body:(Sequence / Unreachable) {
  return { pattern, guard: optional(guard), body, at: at() };
}

Unreachable = ". " { return { kind: 'assert', condition: { kind: 'boolean', value: false, at: at() }, at: at() }; }

Loop = "do " body:Sequence? "done " { return body ?? { kind: 'tuple', parts: [], at: at() }; }

Sign = ("- " / "-. " / "+ " / "+. ") { return name(); }

// As in mathematics, the term `-x ^ 2` is the negation of a square.
Powers = first:FirstLink rest:(&{ return terms > 0; } &"^ " @Link)* { return groupExpression([first, ...rest], true); }

Argument
  = Simple
  / "# " OpenTerm term:Simple CloseTerm { return { kind: 'ghost', term, at: at() }; }
  / label:Label value:Simple { return { kind: 'labelled', label, value, at: at() }; }
  / mark:("~ " / "? ") punned:(@Lower @"" / "( " @Lower @Annotation ") ") {
      const [name, annotate] = punned;
      const value = annotate ? annotate(make.variable(name)) : make.variable(name);
      return { kind: 'labelled', label: mark[0] + name.text, value, at: at() };
    }

Simple = head:Atom suffixes:Suffix* {
  if (suffixes.length === 0) return head;
  const start = at();
  return suffixes.reduce((operand, [build, end]) => build(operand, spanning(start, end)), head);
}

// Each gives a function that builds the whole from what stands before it, and its own span.
Suffix
  = ". " index:Index {
      const modules = { '()': ['Array'], '[]': ['String'] }[index.brackets] ?? ['Bigarray', 'Array1'];
      const reader = { modules, text: 'get', at: at() };
      return [(operand, whole) => make.index(reader, 'set', [operand, index.value], whole), at()];
    }
  / modules:(". " @Upper)* operator:("<dot-operator> " { return name(); }) index:Index {
      const [opener, closer] = index.brackets;
      const parts = index.value.kind === 'block' && index.isSeveral;
      const reader = make.path(modules, { text: `${operator.text}${opener}${parts ? ';..' : ''}${closer}`, at: at() });
      const value = parts ? unsupported('an index of several parts') : index.value;
      return [(operand, whole) => make.index(reader, `${reader.text}<-`, [operand, value], whole), at()];
    }
  / ". " path:FieldPath { return [(record, whole) => ({ kind: 'field', record, path, at: whole }), at()]; }
  / &"# " &{ return dialect.isOcaml && (touches(0) || !touches(1)); } "# " Lower {
      return [(_, whole) => make.unsupported('a method call', whole), at()];
    }
  / operator:("<hash-operator> " { return name(); }) right:Atom {
      return [(left, whole) => make.application(make.variable(operator), [left, right], whole), at()];
    }

Index = opener:("( " / "[ " / "{ ") value:Sequence closer:(") " / "] " / "} ") {
  const isSeveral = value.statements?.[0]?.kind === 'expression';
  return { brackets: opener[0] + closer[0], value, isSeveral };
}

Atom
  = name:Lower { return make.variable(name); }
  / Literal
  / Qualified
  / Bracketed
  / "begin " body:Sequence? "end " { return body ?? { kind: 'tuple', parts: [], at: at() }; }
  / operator:("<prefix> " { return name(); }) operand:Atom {
      return make.application(make.variable(operator), [operand], at());
    }
  / tag:Tag { return { kind: 'construct', path: make.path([], tag), at: at() }; }
  / &{ return terms > 0; } "new " operand:Atom { return { kind: 'new', operand, at: at() }; }
  / (&"object " Group / "new " FieldPath) { return unsupported('an object'); }
  / "<extension> " &("begin " / "object " / "new ") Atom { return unsupported('a syntax extension'); }
  / ExtensionNode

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
  / "[| " elements:Elements "|] " { return { kind: 'array', elements, at: at() }; }
  / &("{ " ("< " / "<infix> ")) Group { return unsupported('an object'); }
  / "{ " base:(@Simple "with ")? fields:FieldValue|1.., "; "| "; "? "} " {
      return { kind: 'record', base: optional(base), fields, at: at() };
    }

InParentheses
  = Unit
  / name:OperatorName { return make.variable(name); }
  / tag:ConsName { return { kind: 'construct', path: make.path([], tag), at: at() }; }
  / &Package Group { return unsupported('a first-class module'); }
  / "( " expression:Sequence annotate:Annotation? ") " { return annotate?.(expression, at()) ?? expression; }

Elements = @Expression|.., "; "| "; "?

FieldValue = path:FieldPath annotate:Annotation? given:("= " @Expression)? {
  const value = given ?? make.variable(path);
  return { path, value: annotate?.(value) ?? value };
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
      return { kind: 'construct', path, argument: optional(argument), at: at() };
    }
  / tag:Tag argument:AppliedPattern? {
      return { kind: 'construct', path: make.path([], tag), argument: optional(argument), at: at() };
    }
  / "exception " pattern:AppliedPattern { return { kind: 'exception', pattern, at: at() }; }
  / "lazy " pattern:SimplePattern { return { kind: 'lazy', pattern, at: at() }; }
  / &{ return token().text === 'effect'; } "<lower> " effect:AppliedPattern ", " continuation:SimplePattern {
      return make.unsupportedPattern('an effect handler', [effect, continuation], at());
    }
  / "<extension> " inner:AppliedPattern { return make.unsupportedPattern('a syntax extension', [inner], at()); }
  / inner:(Label @SimplePattern / "~ " @SimplePattern / ".. " { return null; }) {
      return make.unsupportedPattern('a labelled tuple', [inner], at());
    }
  / SimplePattern

PatternConstructor = @ConstructorPath !". " / modules:ModulePrefix tag:ConsName { return make.path(modules, tag); }

SimplePattern
  = name:ValueName { return make.variablePattern(name); }
  / "_ " { return { kind: 'wildcard', at: at() }; }
  / Unit
  / &Package Group { return make.unsupportedPattern('a first-class module', [], at()); }
  / "( " pattern:Pattern type:(": " @Scheme)? ") " {
      return type ? { kind: 'typed', pattern, type, at: at() } : pattern;
    }
  / "[ " elements:Pattern|.., "; "| "; "? "] " { return { kind: 'list', elements, at: at() }; }
  / &("<char> " ".. ") low:Literal ".. " &"<char> " high:Literal {
      return { kind: 'range', low: low.text, high: high.text, at: at() };
    }
  / Literal
  / &(Sign "<number> ") sign:Sign number:Literal {
      return (sign.text[0] === '-' && negatedLiteral(number, at(), literalDialect())) || number;
    }
  / path:PatternConstructor { return { kind: 'construct', path, at: at() }; }
  / "{ " fields:FieldPattern|1.., "; "| ("; " "_ ")? "; "? "} " { return { kind: 'record', fields, at: at() }; }
  / "[| " elements:Pattern|.., "; "| "; "? "|] " { return { kind: 'array', elements, at: at() }; }
  / modules:(@Upper ". ")+ pattern:SimplePattern {
      return { kind: 'open', module: make.moduleNamed(modules), pattern, at: at() };
    }
  / tag:Tag { return { kind: 'construct', path: make.path([], tag), at: at() }; }
  / "# " TypePath { return make.unsupportedPattern('a pattern that names a type', [], at()); }
  / "<extension-node> " { return make.unsupportedPattern('a syntax extension', [], at()); }

FieldPattern = path:FieldPath type:(": " @Type)? given:("= " @Pattern)? {
  const pattern = given ?? make.variablePattern(path);
  return { path, pattern: type ? { kind: 'typed', pattern, type, at: at() } : pattern };
}

Parameter
  = "( " AbstractTypes ") " { return null; }
  / SimplePattern
  / label:Label parameter:LabelledPattern { return { kind: 'labelled', label, ...parameter, at: at() }; }
  / mark:("~ " / "? ") &("( "? "<lower> ") parameter:LabelledPattern {
      const { name: text } = parameter.pattern.pattern ?? parameter.pattern;
      return { kind: 'labelled', label: mark[0] + text, ...parameter, at: at() };
    }

LabelledPattern
  = !(Unit / Package / OperatorName) "( " inner:Pattern type:(": " @Scheme)? fallback:("= " @Sequence)? ") " {
      return { pattern: type ? { kind: 'typed', pattern: inner, type, at: at() } : inner, fallback: optional(fallback) };
    }
  / pattern:SimplePattern { return { pattern }; }

// ── Names and tokens ────────────────────────────────────────────────────────────────────────────────────────────────

Lower = "<lower> " { return name(); }

Upper = "<upper> " { return name(); }

Underscore = "_ " { return name(); }

TypeVariable = "<type-variable> " { return { text: token().text.slice(1), at: at() }; }

Literal = ("<number> " / "<string> " / "<char> " / "true " / "false ") { return make.literal(token(), terms > 0, literalDialect()); }

Unit = "( " ") " { return { kind: 'tuple', parts: [], at: at() }; }

ValueName = Lower / OperatorName

OperatorName = &("( " Operator ") ") "( " operator:Operator ") " { return { text: operator.text, at: at() }; }

Operator
  = !(":: " / ", ") @Infix
  / ("<prefix> " / "<let-operator> " / "<and-operator> " / "<hash-operator> ") { return name(); }
  / "<dot-operator> " ("( " / "[ " / "{ ") ("; " ".. ")? (") " / "] " / "} ") "<infix> "? {
      return { text: tokensRead().map(({ text }) => text).join('') };
    }

ConsName = &("( " ":: ") "( " ":: " ") " { return { text: '::', at: at() }; }

ModulePrefix = (@Upper ". ")*

ConstructorPath = names:Upper|1.., ". "| { return make.path(names.slice(0, -1), names.at(-1)); }

FieldPath = modules:ModulePrefix last:Lower { return make.path(modules, last); }

TypePath = modules:AppliedPrefix last:Lower {
  return modules ? make.path(modules, last) : unsupported('a path through a functor');
}

// It is null if it applies a functor, as `Set.Make(String).` does.
AppliedPrefix = modules:(@Upper Parenthesised* ". ")* { return text().includes('(') ? null : modules; }

// What amor does not model is skipped by its brackets alone.
Parenthesised = &"( " Group

Group
  = "( " Skipped* ") "
  / "[ " Skipped* "] "
  / "[| " Skipped* "|] "
  / "{ " Skipped* "} "
  / ("begin " / "struct " / "sig " / "object ") Skipped* "end "
  / "do " Skipped* "done "
  / Claims

Skipped = Group / &{ return !isBracket(token()); } !"<end> " [^ ]+ " "
