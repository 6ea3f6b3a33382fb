import { shaderFiles } from './device/link.ts';

/** Every shader but the view's, which a program that only evaluates should not have to load. */
export const GPU_SHADERS = shaderFiles(
  import.meta.glob<string>(['../../shaders/*.wgsl', '../../shaders/search/*.wgsl'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);
