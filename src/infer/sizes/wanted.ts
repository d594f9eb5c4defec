import type { Term } from '../../kernel/terms/node.js';
import type { Curves } from './basis.js';

/** Which sizes of a value are wanted, beside the plain ones. */
export interface Wanted {
  /** Ghost functions, to be applied wherever their argument's sort occurs. */
  ghosts?: readonly Term[];
  /** Whether integers count. */
  integers?: boolean;
  /** The functions of the integers inside data that count too. */
  curves?: Curves;
  /** The degree of the polynomials that are summed over elements. */
  degree?: number;
  /** Whether the shapes of trees and the integer fields of records count, and the file's own measures do not. */
  isAmortized?: boolean;
  /** Whether to count what only a caller may need: the booleans in data, and the elements of a list by their positions. */
  isJoint?: boolean;
}
