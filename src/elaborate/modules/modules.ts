import type { ModuleExpression } from '../../syntax/tree.js';
import { lookUpModule } from '../check/lookup.js';
import { NotModelled, notModelled } from '../errors.js';
import { noteUnmodelledWork } from '../items/definitions.js';
import { elaborateItems } from '../items/items.js';
import type { Structure } from '../items/structure.js';
import type { Entry } from '../scope/entries.js';
import { applyFunctor, defineFunctor } from './functors.js';
import { hasClaims, type Interface } from './interface-claims.js';
import { seal } from './sealing.js';

/** The name for what a functor's argument defines: that of the parameter which it is for. */
function argumentName(functor: Entry<'module'>, index: number): string {
  if (functor.kind === 'sealed-functor') return argumentName(functor.functor, index + (functor.pending?.length ?? 0));
  return (functor.kind === 'functor' && functor.parameters[index]?.name.text) || '_';
}

function evaluate(
  structure: Structure,
  module: ModuleExpression,
  opening: boolean,
  interfaces: Interface[],
): Entry<'module'> {
  if (module.kind === 'sealed') {
    const signature = { around: structure, written: module.signature };
    const inner = elaborateModule(
      structure,
      module.module,
      false,
      hasClaims(signature) ? [signature, ...interfaces] : interfaces,
    );
    return seal(structure, inner, module.signature);
  }
  if (module.kind === 'functor') return defineFunctor(structure, module);
  if (module.kind === 'structure' || interfaces.length > 0) {
    const inside = structure.inner();
    elaborateItems(
      inside,
      module.kind === 'structure' ? module.items : [{ kind: 'include', module, at: module.at }],
      interfaces,
    );
    return inside.exports;
  }
  if (module.kind === 'path') return lookUpModule(structure.checker('definition'), module.path, opening);
  if (module.kind === 'unsupported') notModelled(module);
  const functor = elaborateModule(structure, module.functor);
  // OCaml evaluates the last argument first.
  const given = [...module.arguments.entries()]
    .reverse()
    .map(([i, each]) => elaborateModule(structure.submodule(argumentName(functor, i)), each));
  return applyFunctor(structure, functor, given.reverse(), module.at);
}

/**
 * What `module` stands for. Its definitions get the prefix of `structure`. `opening` says that it is to be opened, and
 * `interfaces` are the signatures whose claims are about it.
 */
export function elaborateModule(
  structure: Structure,
  module: ModuleExpression,
  opening = false,
  interfaces: Interface[] = [],
): Entry<'module'> {
  const result = structure.attempt(module.at, () => evaluate(structure, module, opening, interfaces));
  if (!(result instanceof NotModelled)) return result;
  if (module.kind !== 'path') noteUnmodelledWork(structure, result);
  return { kind: 'excluded', why: result };
}
