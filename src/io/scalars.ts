// The types of number that binary formats store.

export interface Scalar {
  readonly size: number;
  get(view: DataView, offset: number, isLittleEndian: boolean): number;
}

export const SCALARS = {
  int8: { size: 1, get: (view, at) => view.getInt8(at) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at) },
  int16: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: { size: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { size: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, Scalar>;

/** The caller has checked that the view holds `count` numbers. */
export function readScalars(view: DataView, { size, get }: Scalar, count: number, isLittleEndian: boolean) {
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = get(view, i * size, isLittleEndian);
  return numbers;
}
