import { invalidFile } from '../errors.ts';

/** Finds a node's place from the number that its file gives it. The numbers may have gaps, and come in any order. */
export function placesOf(numbers: Float64Array, format: string): (number: number) => number {
  const isInOrder = numbers.every((number, p) => number === numbers[0] + p);
  const order = isInOrder ? undefined : new Uint32Array(numbers.length).map((_, p) => p);
  const sorted = order
    ? Float64Array.from(
        order.sort((a, b) => numbers[a] - numbers[b]),
        (p) => numbers[p],
      )
    : numbers;
  const repeated = sorted.find((number, p) => number === sorted[p - 1]);
  if (repeated !== undefined) throw invalidFile(`The ${format} file has two nodes with the number ${repeated}.`);
  return (number) => {
    let low = order ? 0 : number - numbers[0];
    for (let high = order ? sorted.length : low; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < number) low = middle + 1;
      else high = middle;
    }
    if (sorted[low] === number) return order ? order[low] : low;
    throw invalidFile(`The ${format} file refers to node ${number}, which the mesh lacks. Is it cut short?`);
  };
}
