// d3 lists the 256 colours of viridis and its kin in hexadecimal, which gzip can hardly shorten. From one colour to the
// next, a channel changes by little, so here a table lists those changes.

const TABLE = /\bcolors\("([0-9a-f]{1536})"\)/g;

/** Goes into the bundle as it stands. */
function fromChanges(changes) {
  let sum = 0;
  const sums = changes.map((change) => (sum += change));
  return sums.slice(0, 256).map((red, n) => `rgb(${red},${sums[256 + n]},${sums[512 + n]})`);
}

function changesOf(hex) {
  const bytes = Buffer.from(hex, 'hex');
  const channels = [0, 1, 2].flatMap((channel) => [...bytes.filter((_, n) => n % 3 === channel)]);
  return channels.map((value, n) => value - (channels[n - 1] ?? 0));
}

export const colourTables = {
  name: 'colour-tables',
  enforce: 'pre',
  transform(source, id) {
    if (id.endsWith('d3-scale-chromatic.mjs'))
      return `${source.replace(TABLE, (_, hex) => `fromChanges([${changesOf(hex)}])`)}\n${fromChanges}`;
  },
};
