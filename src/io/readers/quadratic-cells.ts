// Cells with nodes on their sides are cut at those nodes, so that every value is used.
import type { Faces } from './faces.ts';

/** By a cell's count of nodes: corners first, then the middle of the side after each corner, then the centre. */
const PIECES: Record<number, readonly string[]> = {
  6: ['035', '143', '254', '345'],
  7: ['036', '316', '146', '426', '256', '506'],
  8: ['047', '154', '265', '376', '4567'],
  9: ['0487', '1584', '2685', '3786'],
};

export function addFace(faces: Faces, corners: Iterable<number>): void {
  for (const corner of corners) faces.add(corner);
  faces.close();
}

/** Adds a triangle or a quadrangle of 3, 4, 6, 7, 8 or 9 nodes. */
export function addCell(faces: Faces, nodes: ArrayLike<number> & Iterable<number>): void {
  if (nodes.length <= 4) addFace(faces, nodes);
  for (const piece of PIECES[nodes.length] ?? []) {
    for (const digit of piece) faces.add(nodes[Number(digit)]);
    faces.close();
  }
}
