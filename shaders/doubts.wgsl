// The list of nodes that the CPU is to settle, in f64.

#const MAX_DOUBTS
#group work

// Returns false if the call does not wait for the CPU, so that the GPU's own answer must stand.
fn leaveToCpu(node: u32) -> bool {
  if (work.doubts.stamp == 0u) {
    return false;
  }
  let place = atomicAdd(&work.doubts.count, 1u);
  if (place < MAX_DOUBTS) {
    work.doubts.nodes[place] = node;
  }
  return true;
}
