// Builds site/manual/: the README and docs/ as pages, and a reference of the declarations in dist/, under one search.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, normalize } from 'node:path';
import { Application, Converter, KindRouter, PageEvent, ReflectionKind, TSConfigReader } from 'typedoc';
import { load as missingExports } from 'typedoc-plugin-missing-exports';
import { searchBySection } from './sections.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
const readme = readFileSync('README.md', 'utf8');
/** Stands for the site's root, until each page puts its own way there. */
const ROOT = 'site-root:/';

/** In the order of the README's table, which comes after its other links. */
const pages = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)
  .sort((a, b) => readme.lastIndexOf(a) - readme.lastIndexOf(b));

const fileNames = new Map();

/** docs/view.md is at manual/view.html, so its links to ../examples/ hold on the site too. */
class Router extends KindRouter {
  getIdealBaseName(reflection) {
    return fileNames.get(reflection) ?? super.getIdealBaseName(reflection);
  }
}

const app = await Application.bootstrapWithPlugins(
  {
    name: 'trispline',
    entryPoints: entries.map(([, { types }]) => types),
    tsconfig: join(import.meta.dirname, 'tsconfig.json'),
    readme: 'README.md',
    projectDocuments: pages,
    plugin: [missingExports],
    router: 'manual',
    sortEntryPoints: false,
    groupOrder: ['Functions', 'Classes', 'Interfaces', 'Type Aliases', '*', 'Modules', 'Documents'],
    useFirstParagraphOfCommentAsSummary: true,
    excludeExternals: true,
    disableSources: true,
    skipErrorChecking: true,
    includeHierarchySummary: false,
    hideGenerator: true,
    searchInComments: true,
    headings: { readme: false, document: false },
    navigation: { includeFolders: false },
    visibilityFilters: {},
    navigationLinks: { Playground: ROOT, Examples: `${ROOT}examples/`, Reference: `${ROOT}manual/modules.html` },
    highlightLanguages: ['js', 'ts', 'jsx', 'json', 'sh', 'html', 'wgsl', 'python', 'csv', 'xml'],
    favicon: 'src/playground/logo.svg',
    customCss: join(import.meta.dirname, 'style.css'),
    logLevel: 'Warn',
  },
  [new TSConfigReader()],
);
app.options.setValue('internalModule', 'Supporting types');
app.renderer.defineRouter('manual', Router);

app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, page) => {
  fileNames.set(page, basename(page.name));
  page.name = page.content[0].text.match(/^# (.*)/)?.[1] ?? page.name;
  page.content = page.content.map((part) =>
    part.kind === 'relative-link' && /^\.\.\/examples\/([\w-]+\/?)?$/.test(part.text)
      ? { kind: 'text', text: part.text }
      : part,
  );
});

app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, module) => {
  if (!module.kindOf(ReflectionKind.Module)) return;
  const file = context.project.getSymbolIdFromReflection(module)?.packagePath ?? '';
  const [subpath] = entries.find(([, { types }]) => normalize(types) === normalize(file)) ?? [];
  if (subpath) module.name = subpath.replace('.', manifest.name);
});

// With the entries left in order, TypeDoc leaves their members unsorted too.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  const byKindAndName = (a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en');
  const rank = (member) => (member.kindOf(ReflectionKind.Module) ? 2 : member.kindOf(ReflectionKind.Function) ? 0 : 1);
  for (const entry of project.children)
    for (const members of [entry.children, entry.childrenIncludingDocuments]) members?.sort(byKindAndName);
});

app.renderer.on(PageEvent.END, (page) => {
  page.contents = page.contents.replaceAll(ROOT, '../'.repeat(page.url.split('/').length));
});
searchBySection(app);

const project = await app.convert();
if (project) await app.generateDocs(project, 'site/manual');
if (!project || app.logger.hasErrors()) process.exit(1);
