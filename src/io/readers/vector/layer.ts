import type { Extras } from '../../table/table.ts';
import type { Part } from '../geojson.ts';

export interface Attribute {
  readonly name: string;
  /** Its entry for a feature, numbered from 1. */
  entry(feature: number): unknown;
}

/** The features of one layer of a GIS file. Attributes stay in the file's bytes until they are asked for. */
export interface Layer {
  readonly format: 'shapefile' | 'geopackage' | 'landxml';
  readonly parts: readonly Part[];
  readonly attributes: readonly Attribute[];
  readonly extras: Extras;
}

export const NO_PROPERTIES = {};
