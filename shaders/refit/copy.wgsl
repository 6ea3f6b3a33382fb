// Copies a user's buffer that lacks the usage COPY_SRC.

#const WORKGROUP_SIZE
#group work

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var at = id.x; at < arrayLength(&work.source); at += groups.x * WORKGROUP_SIZE) {
    work.copy[at] = work.source[at];
  }
}
