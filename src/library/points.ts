import { type Point, Points } from '../report/points.js';

/** For the editor: each expression of the certificate's source, with its type and the potential in hand. */
export function pointsOf(certificate: string, _options: object): Point[] {
  return new Points(certificate).all();
}
