// Shows examples/ on the site. Each page gains the site's links and style, and a listing of its own files.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, extname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const read = (path) => readFileSync(path, 'utf8');
const FOLDER = inProject('examples');
/** How the plain page names the file. */
export const STANDALONE_PATH = '../node_modules/trispline/dist/standalone.js';

export const exampleNames = () => readdirSync(FOLDER).filter((name) => existsSync(join(FOLDER, name, 'index.html')));
const isPlain = (name) => read(join(FOLDER, name, 'index.html')).includes(STANDALONE_PATH);

/** The pages that Vite builds. A plain page is copied instead, so that it runs as it was written. */
export function bundledPages() {
  return ['', ...exampleNames().filter((name) => !isPlain(name))].map((name) => join(FOLDER, name, 'index.html'));
}

/** A browser without WebGPU would otherwise show an empty canvas. */
const ALERT = `<script>addEventListener('error', ({ error, message }) => {
  const alert = Object.assign(document.createElement('p'), { role: 'alert', textContent: error?.message ?? message });
  document.querySelector('h1 + p')?.after(alert);
}, { once: true });</script>`;

async function listing(folder) {
  const { codeToHtml } = await import('shiki');
  const scripts = readdirSync(folder).filter((name) => /\.jsx?$/.test(name));
  const usesData = scripts.some((name) => read(join(folder, name)).includes('../data.js'));
  const blocks = [...scripts, 'index.html', ...(usesData ? ['../data.js'] : [])].map(async (name) => {
    const themes = { light: 'github-light-default', dark: 'github-dark-default' };
    const options = { lang: extname(name).slice(1), themes, defaultColor: 'light-dark()' };
    return `<h2>${name}</h2>${await codeToHtml(read(join(folder, name)).trimEnd(), options)}`;
  });
  return (await Promise.all(blocks)).join('');
}

async function framed(html, file) {
  const isGallery = relative(FOLDER, dirname(file)) === '';
  const root = isGallery ? '..' : '../..';
  const icon = `data:image/svg+xml,${encodeURIComponent(read(inProject('src/playground/logo.svg')))}`;
  const style = read(new URL('frame.css', import.meta.url));
  const links = `<nav class="site-links"><a href="${root}/">trispline</a><a href="${root}/">Playground</a>
    <a href="${root}/examples/">Examples</a><a href="${root}/manual/">Manual</a></nav>`;
  const advice = `<p>To run it in your own project, see <a href="${root}/manual/embedding.html">Embedding</a>.</p>`;
  const ending = isGallery ? '' : (await listing(dirname(file))) + advice;
  return html
    .replace('</title>', () => ` | trispline</title><link rel="icon" href="${icon}"><style>${style}</style>${ALERT}`)
    .replace('<body>', () => `<body>${links}<main>`)
    .replace('</body>', () => `${ending}</main></body>`);
}

export const frameExamples = {
  name: 'frame-examples',
  transformIndexHtml: (html, { filename }) =>
    relative(FOLDER, filename).startsWith('..') ? html : framed(html, filename),
  async generateBundle() {
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    for (const name of ['standalone.js', 'standalone.licenses.md']) emit(name, read(inProject(`dist/${name}`)));
    for (const name of exampleNames().filter(isPlain)) {
      const file = join(FOLDER, name, 'index.html');
      emit(`${name}/index.html`, await framed(read(file).replace(STANDALONE_PATH, '../standalone.js'), file));
    }
  },
};
