const canvas = document.querySelector('canvas');
const offscreen = canvas.transferControlToOffscreen();
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.postMessage({ canvas: offscreen }, [offscreen]);

new ResizeObserver(() => {
  const size = { width: canvas.clientWidth || 1, height: canvas.clientHeight || 1, pixelRatio: devicePixelRatio };
  worker.postMessage({ size });
}).observe(canvas);

document.querySelector('input').addEventListener('change', ({ target }) => {
  worker.postMessage({ changes: { mode: target.checked ? '3d' : '2d' } });
});
