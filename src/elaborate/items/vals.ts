import { showVal } from '../../kernel/print/statement.js';
import { checkBinder } from '../claims/types.js';
import { modelled, NotModelled, reject } from '../errors.js';
import { unify } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import type { Claim, Structure } from './structure.js';

/** The `val`s that wait in a structure for their definitions. A definition may have one of each sense. */

type Written = Claim['written'];

export function withMore(claim: Claim | undefined): Claim[] {
  return claim ? [claim, ...(claim.more ?? [])] : [];
}

export function statedBy({ stated }: Claim): Exclude<Claim['stated'], NotModelled> {
  if (stated instanceof NotModelled) throw stated;
  return stated;
}

/** The claim that waits for the same name as `written`, in the same sense. */
export function rivalOf({ claims }: Structure, { name, sense }: Written): Claim | undefined {
  return withMore(claims.get(name.text)).find(({ written }) => written.sense === sense);
}

/** Reads `written` at `place`. It must have the ML type of an `earlier` claim of the same definition. */
export function checkClaim(place: Structure, written: Written, earlier?: Claim): Claim {
  const checker = place.checker('val');
  checker.typeVariables = earlier?.typeVariables ?? checker.typeVariables;
  const stated = modelled(() => {
    const binder = checkBinder(checker, written.type);
    const fact = binder.declare();
    const other = earlier && statedBy(earlier).type.type;
    if (other && unify(binder.type, other)) {
      const print = mlTypePrinter([other, binder.type]);
      reject('type-mismatch', written.type.at, `the claims of \`${written.name.text}\` have different OCaml types`, {
        expected: print(other),
        found: print(binder.type),
        notes: ['each must have the same type variables, under the same names'],
      });
    }
    return { type: binder, fact };
  });
  return { written, stated, typeVariables: checker.typeVariables };
}

/** Makes `written`, which is read at `place`, wait in `structure`. An upper claim goes first. */
export function addClaim(structure: Structure, written: Written, place = structure): void {
  const { name, sense } = written;
  const earlier = withMore(structure.claims.get(name.text)).filter((each) => each.written.sense !== sense);
  const claim = checkClaim(place, written, earlier[0]);
  const [first, ...more] = sense ? [...earlier, claim] : [claim, ...earlier];
  structure.claims.set(name.text, { ...first, more });
}

export function elaborateVal(structure: Structure, written: Written): void {
  const { name, sense } = written;
  const earlier = rivalOf(structure, written);
  if (earlier) {
    const message = `\`${name.text}\` has a \`${showVal(sense)}\` already, on line ${earlier.written.at.line}`;
    reject('repeated-name', name.at, message, { notes: ['a definition can have only one signature of each sense'] });
  }
  addClaim(structure, written);
}
