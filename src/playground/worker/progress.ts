import type { RegionNet } from '../../region/index.ts';

export interface Progress {
  readonly label: string;
  /** From 0 to 1, if it is known. */
  readonly share?: number;
  /** A region's map, as it stands. */
  readonly net?: RegionNet;
}

export type Report = (progress: Progress) => void;
