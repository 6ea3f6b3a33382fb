// Lets `npm start` follow the links to the manual, which is built when it is first asked for.
import { exec } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

export const serveManual = {
  name: 'serve-manual',
  configureServer({ middlewares, config: { root, logger } }) {
    let built;
    function build() {
      logger.info('Building the manual…');
      return promisify(exec)('npm run build:library && npm run build:manual', { cwd: root });
    }
    middlewares.use('/manual', async (request, response, next) => {
      try {
        // Parsing the address resolves any "..", so the path stays within the manual.
        const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
        built ??= build();
        await built;
        const bytes = await readFile(join(root, 'site/manual', path)).catch(() => undefined);
        response.writeHead(bytes ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' });
        response.end(bytes);
      } catch (error) {
        built = undefined;
        next(error);
      }
    });
  },
};
