// Timing and checking a view, in Node or in a page.

/** Also gives the longest time for which no timer could run. Both are in seconds. */
export async function timeWithBlocks(work) {
  const start = performance.now();
  let [longestBlock, lastTick] = [0, start];
  function tick() {
    longestBlock = Math.max(longestBlock, (performance.now() - lastTick) / 1000);
    lastTick = performance.now();
  }
  const ticker = setInterval(tick, 1);
  const result = await work();
  tick();
  clearInterval(ticker);
  return { seconds: (lastTick - start) / 1000, longestBlock, result };
}

/** A time counts only if the pixels have the colours of the CPU's values. */
export async function checkPixels(view) {
  view.set({ lighting: false, legend: false });
  const { data, width, height } = await view.read();
  const { range, table } = view.legend;
  let right = 0;
  let seen = 0;
  for (let pixel = 0; pixel < width * height; pixel += 4999) {
    const probe = view.probe((pixel % width) + 0.5, Math.floor(pixel / width) + 0.5);
    if (!probe) continue;
    const entry = Math.max(0, Math.min(255, Math.floor((256 * (probe.value - range[0])) / (range[1] - range[0]))));
    seen++;
    if ([0, 1, 2, 3].every((k) => Math.abs(data[4 * pixel + k] - table[4 * entry + k]) <= 4)) right++;
  }
  if (seen < 50 || right < 0.97 * seen) throw new Error(`The picture is wrong: ${right} of ${seen} pixels agree.`);
  view.set({ lighting: 'auto', legend: true });
}
