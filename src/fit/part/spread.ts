// Doubt about a vertex's star reaches every gradient whose estimate reads it. This follows the estimators, step by step.
import { MAX_ROUNDS } from '../../derivatives/auto.ts';
import { FEWEST_POINTS } from '../../derivatives/cubic-fit.ts';
import { fittedGradients } from '../../derivatives/fitted-gradients.ts';
import { limitRoughGradients, SMOOTH, SWEEPS } from '../../derivatives/gradient-limiter.ts';
import { Neighbourhood } from '../../derivatives/neighbourhood.ts';
import { CANDIDATES } from '../../derivatives/quadratic.ts';
import { markOvershootAsRough, measureRoughness } from '../../derivatives/roughness.ts';
import { vertexNeighbours } from '../../mesh/adjacency.ts';
import type { Triangulation } from '../../mesh/triangulation.ts';
import { CUT, RANGE } from './causes.ts';

/** Each vertex takes on its neighbours' doubts, if it `reads` them. */
function overStars(mesh: Triangulation, doubts: Uint8Array, reads?: (v: number) => boolean): Uint8Array {
  const { starts, members } = vertexNeighbours(mesh);
  const spread = doubts.slice();
  for (let v = 0; v < doubts.length; v++) {
    if (doubts[v] === 0) continue;
    for (let i = starts[v]; i < starts[v + 1]; i++) if (!reads || reads(members[i])) spread[members[i]] |= doubts[v];
  }
  return spread;
}

function overRings(mesh: Triangulation, doubts: Uint8Array, wanted: number): Uint8Array {
  const around = new Neighbourhood(mesh);
  const spread = doubts.slice();
  for (let v = 0; v < doubts.length; v++) {
    around.gather(v, wanted);
    for (let i = 0; i < around.count; i++) spread[v] |= doubts[around.vertices[i]];
  }
  return spread;
}

/**
 * The roughness that the estimator starts from, and the same raised for overshooting the range of the sure values. The
 * whole's range is no narrower, so it raises no other vertex.
 */
function replay(mesh: Triangulation, values: Float64Array, stars: Uint8Array) {
  // A second fit would otherwise keep its weights.
  const { neighbours, boundaryEdges } = mesh.computed;
  const gradients = fittedGradients({ ...mesh, computed: { neighbours, boundaryEdges } }, values);
  const roughness = measureRoughness({ mesh, values, gradients });
  limitRoughGradients({ mesh, values, gradients, roughness });
  let [low, high] = [Infinity, -Infinity];
  for (let v = 0; v < values.length; v++) {
    if (stars[v] === 0 && values[v] < low) low = values[v];
    if (stars[v] === 0 && values[v] > high) high = values[v];
  }
  const raised = roughness.slice();
  markOvershootAsRough({ mesh, values, gradients, roughness: raised }, [low, high]);
  return { roughness, raised };
}

function throughAuto(mesh: Triangulation, values: Float64Array, stars: Uint8Array): Uint8Array {
  const fitted = overRings(mesh, stars, FEWEST_POINTS);
  const { roughness, raised } = replay(mesh, values, stars);
  let ofRoughness = overStars(mesh, overStars(mesh, fitted));
  const mayBeRough = (v: number) => roughness[v] > SMOOTH || ofRoughness[v] !== 0;
  for (let round = 0; ; round++) {
    // The first sweep reads the fitted gradients round a vertex, as its roughness already did.
    let gradients = ofRoughness;
    for (let sweep = 1; sweep < SWEEPS; sweep++) gradients = overStars(mesh, gradients, mayBeRough);
    if (round === MAX_ROUNDS) return gradients;
    ofRoughness = overStars(mesh, gradients);
    // Overshoot beside the cut may come of the cut alone.
    for (let v = 0; v < values.length; v++) {
      if (raised[v] > roughness[v] && !(ofRoughness[v] & CUT)) ofRoughness[v] |= RANGE;
    }
  }
}

/** From the doubts about each vertex's star to those about its estimated gradient. */
export function gradientDoubts(
  estimator: 'auto' | 'quadratic',
  mesh: Triangulation,
  values: Float64Array,
  stars: Uint8Array,
): Uint8Array {
  return estimator === 'auto' ? throughAuto(mesh, values, stars) : overRings(mesh, stars, CANDIDATES);
}
