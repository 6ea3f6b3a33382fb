// A surface as the page asks for it: plain data from which a new worker can make it again.

import type { Bounds } from '../../core/grid.ts';
import type { Dataset } from '../../io/index.ts';
import type { Settings } from '../settings.ts';

/** A file of the user's. Its `id` stands for its content in comparisons. */
export interface Upload {
  readonly id: number;
  readonly name: string;
  readonly file: File;
  readonly triangles?: File;
  /** The values on its mesh, through time. */
  readonly results?: File;
  /** The layer or sheet that the user chose, from 1. */
  readonly part?: { readonly layer?: number; readonly sheet?: number };
  /** The files that came with it and share its name. */
  readonly companions?: readonly File[];
  /** Further files of the same surface. */
  readonly others?: readonly Upload[];
  readonly isTable?: boolean;
  readonly isCloud?: boolean;
  readonly isMesh?: boolean;
  readonly isFlatMesh?: boolean;
  readonly isSpline?: boolean;
}

/** A time series, as its player needs it. */
export interface Steps {
  /** One for each step. */
  readonly labels: readonly string[];
  readonly stepsPerSecond: number;
  /** The values of all steps, so that the colours and the relief keep one scale. */
  readonly range?: readonly [low: number, high: number];
  /** What the camera is to show, where the steps cover different parts of the mesh. */
  readonly frame?: Bounds;
}

export interface Series extends Steps {
  /** A value for each point. */
  valuesAt(step: number): ArrayLike<number>;
}

/** Positions, with whatever else their origin gives. */
export type Points = Partial<Dataset> & Pick<Dataset, 'xy'> & { readonly series?: Series };

export type Lines = { readonly [Role in 'boundary' | 'holes' | 'breaklines']?: Upload };

/** A point that the user moved, or gave a new value. */
export interface Edit {
  readonly point: number;
  readonly position?: readonly [x: number, y: number];
  readonly value?: number;
}

export type Reading = Pick<Settings, 'x' | 'y' | 'z' | 'delimiter' | 'decimal' | 'nodata' | 'classes'>;

export type Origin =
  | { readonly data: 'volcano'; readonly points: number }
  | { readonly data: 'terrain' }
  | { readonly data: 'formula'; readonly points: number }
  | { readonly data: 'file'; readonly file: Upload | null; readonly reading: Reading };

export interface SurfaceSpec
  extends Pick<
    Settings,
    'method' | 'compare' | 'derivatives' | 'maxEdge' | 'rescale' | 'geographic' | 'min' | 'max' | 'retriangulate'
  > {
  /** Whether the first surface is smoothed; `noise` is then the slider's position. */
  readonly smooth: boolean;
  readonly noise: number;
  readonly robust: boolean;
  readonly origin: Origin;
  /** What gives the values, where the origin has none. */
  readonly formula?: string;
  /** Of a time series. */
  readonly step: number;
  readonly lines: Lines;
  readonly edits: readonly Edit[];
  readonly outside?: Settings['outside'];
}

/** Whether a method reads the function itself, and not just values at the points. */
export function isSampled({ formula, derivatives, method, compare }: SurfaceSpec): boolean {
  return formula !== undefined && (derivatives === 'exact' || [method, compare].includes('lagrange'));
}
