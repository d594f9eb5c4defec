import * as assert from 'uvu/assert';
import { children } from '../../src/elaborate/children.js';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { traverse } from '../../src/kernel/terms/node.js';
import { instantiate } from '../../src/kernel/terms/substitution.js';
import { fieldTypes } from '../../src/kernel/terms/terms.js';
import { BOOL, EXN, erase } from '../../src/kernel/terms/types.js';
import { runSource } from '../../src/run/source.js';
import { InputError } from '../../src/syntax/diagnostic.js';

export const definitionsOf = (program) => program.declarations.flatMap((each) => each.definitions ?? []);

export const definitionOf = (program, name) => definitionsOf(program).find((each) => each.name === name);

export const unsupportedOf = (program) => program.declarations.flatMap((each) => each.definition ?? []);

/** Finds the module `Name` under the key `name.amor` or `name.ml` of `files`. */
export const resolverOf = (files) => (name) => {
  const file = ['amor', 'ml'].map((extension) => `${name.toLowerCase()}.${extension}`).find((each) => each in files);
  return file && { file, text: files[file] };
};

/** Elaborates `text`, and checks the result against what the core language promises. */
export function elaborated(text, options = {}) {
  const program = elaborate(text, { file: 'a.amor', ...options });
  const globals = new Map();
  for (const { definitions = [], recursive } of program.declarations) {
    const declare = () => {
      for (const each of definitions) globals.set(each.name, each);
    };
    assert.not(definitions.some(({ name }) => globals.has(name)));
    if (recursive) declare();
    for (const definition of definitions) checkDefinition(definition, globals);
    declare();
  }
  return program;
}

export function run(text, expression, options = {}) {
  elaborated(text, { ...options, expression });
  return runSource(text, expression, { file: 'a.amor', ...options });
}

export function errorOf(text, options = {}) {
  try {
    elaborate(text, { file: 'a.amor', ...options });
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
  return assert.unreachable(`this was accepted: ${text}`);
}

function checkDefinition({ body, sort, signature, typeParameters }, globals) {
  const same = (found, expected, node) => assert.ok(found === expected, `a wrong sort on line ${node.at.line}`);
  same(body.sort, sort, body);
  if (signature) same(erase(signature.type), sort, body);

  /** `taken` holds the names bound earlier on this path. */
  const visit = (node, outer, outerParameters, taken) => {
    const own = node.binding?.typeParameters ?? [];
    assert.not(own.some((each) => outerParameters.includes(each)));
    const parameters = [...outerParameters, ...own];
    traverse(node.sort, (type) => {
      assert.ok(type.kind !== 'parameter' || parameters.includes(type), `${type.label} is not in scope`);
      return true;
    });
    const bind = (scope, name, entry, path = taken) => {
      if (name === '_') return scope;
      assert.not(path.has(name) || globals.has(name), `${name} is not fresh`);
      path.add(name);
      return new Map(scope).set(name, entry);
    };
    const entryOf = ({ sort, binding }) => ({ sort, typeParameters: binding?.typeParameters ?? [] });
    const descend = (child, scope = outer, path = taken) => visit(child, scope, parameters, path);
    const branch = (branches) => {
      const paths = branches.map(({ names = [], sorts, body }) => {
        const path = new Set(taken);
        const scope = names.reduce((inner, name, i) => bind(inner, name, entryOf({ sort: sorts[i] }), path), outer);
        descend(body, scope, path);
        same(body.sort, node.sort, body);
        return path;
      });
      for (const name of paths.flatMap((path) => [...path])) taken.add(name);
    };

    if (node.kind === 'variable') {
      const entry = outer.get(node.name) ?? globals.get(node.name);
      assert.ok(entry, `${node.name} is not in scope`);
      same(node.sort, instantiate(entry.sort, entry.typeParameters, node.typeArguments ?? []), node);
    } else if (node.kind === 'fun') {
      descend(node.body, bind(outer, node.name, entryOf({ sort: node.sort.types[0] })));
      same(node.body.sort, node.sort.types[1], node);
    } else if (node.kind === 'let') {
      descend(node.bound);
      descend(node.body, bind(outer, node.name, entryOf(node.bound)));
    } else if (node.kind === 'fix') {
      const scope = node.bindings.reduce((inner, { name, bound }) => bind(inner, name, entryOf(bound)), outer);
      assert.ok(node.bindings.every(({ bound }) => bound.kind === 'fun'));
      for (const child of children(node)) descend(child, scope);
    } else if (node.kind === 'if') {
      descend(node.condition);
      same(node.condition.sort, BOOL, node);
      branch([{ body: node.whenTrue }, { body: node.whenFalse }]);
    } else if (node.kind === 'match') {
      descend(node.scrutinee);
      assert.ok(node.scrutinee.sort.symbol.constructors.every((tag, i) => tag === node.branches[i].tag));
      branch(node.branches.map((each) => ({ ...each, sorts: fieldTypes(each.tag, node.scrutinee.sort).map(erase) })));
    } else if (node.kind === 'try') {
      descend(node.attempt);
      branch([
        { names: [node.name], sorts: [node.attempt.sort], body: node.returned },
        { names: [node.caught], sorts: [EXN], body: node.handler },
      ]);
    } else for (const child of children(node)) descend(child);

    if (['let', 'fix', 'tick'].includes(node.kind)) same(node.body.sort, node.sort, node);
    if (node.kind === 'project') same(node.tuple.sort.types[node.index], node.sort, node);
    if (node.kind === 'apply') {
      same(node.argument.sort, node.callee.sort.types[0], node);
      same(node.sort, node.callee.sort.types[1], node);
    }
    if (node.kind === 'construct' || node.kind === 'tuple') {
      const types = node.tag ? fieldTypes(node.tag, node.sort) : node.sort.types;
      for (const [i, part] of node.parts.entries()) same(part.sort, erase(types[i]), part);
    }
  };
  visit(body, new Map(), typeParameters, new Set());
}
