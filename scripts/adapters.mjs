import { delimiter, join } from 'node:path';
import { hasBundledBinaries, swiftShaderFolder } from './chromium.mjs';

const vulkanDriver = (file) => ({ VK_DRIVER_FILES: file, VK_ICD_FILENAMES: file });
const NO_VULKAN = vulkanDriver('/nonexistent.json');
const NO_OPENGL = { __EGL_VENDOR_LIBRARY_FILENAMES: '/nonexistent.json' };

function swiftshader() {
  if (!hasBundledBinaries) return {};
  const folder = swiftShaderFolder();
  return {
    ...NO_OPENGL,
    ...vulkanDriver(join(folder, 'vk_swiftshader_icd.json')),
    LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
  };
}

const ENVIRONMENTS = {
  swiftshader,
  llvmpipe: () => ({
    ...NO_VULKAN,
    __EGL_VENDOR_LIBRARY_FILENAMES: '/usr/share/glvnd/egl_vendor.d/50_mesa.json',
    LIBGL_ALWAYS_SOFTWARE: '1',
  }),
  none: () => ({ ...NO_VULKAN, ...NO_OPENGL }),
};

/**
 * The variables that leave a new process one adapter to find: 'swiftshader', 'llvmpipe' or 'none'. They are the
 * drivers' own, so the library searches as it does for a user. They act on Linux; elsewhere the machine's GPU is found.
 */
export function adapterEnvironment(name) {
  if (Object.hasOwn(ENVIRONMENTS, name)) return ENVIRONMENTS[name]();
  throw new Error(`Unknown adapter "${name}". Choose from ${Object.keys(ENVIRONMENTS).join(', ')}.`);
}
