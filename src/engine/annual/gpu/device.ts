// gpu.js and its WebGPU adapter. They are optional peers, so they are loaded only here, and typed only as far as used.
import { pointSums, roadSums, rowOf, rowStart } from '../../../../kernels/gpu.js';
import { refuse } from '../../../faults.js';
import { t } from '../../../language.js';

interface Kernel {
  (...arrays: Float32Array[]): Promise<Float32Array[]>;
  setOutput(size: number[]): unknown;
}

interface Gpu {
  mode: string;
  createKernel(source: unknown, settings: object): Kernel;
}

interface WebGpu {
  create(flags: string[]): {
    requestAdapter(): Promise<{ info: Record<'vendor' | 'device' | 'description', string> } | null>;
  };
  globals: object;
}

/** Gives each layer's sums at some receptors. */
type Launch = (receptors: Float32Array, starts: Float32Array, ...rest: Float32Array[]) => Promise<Float32Array[]>;

interface Device {
  adapter: string;
  roads: Launch;
  points: Launch;
}

/** gpu.js ends a loop silently at this count, so no launch may hold more items. */
export const MOST_ITEMS = 4096;

const PLACE = { file: '--backend gpu' };

async function peer<T>(name: string): Promise<T> {
  try {
    return (await import(name)) as T;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return refuse(
      PLACE,
      code === 'ERR_MODULE_NOT_FOUND'
        ? t`The package "${name}" is not installed.`
        : t`The package "${name}" does not load: ${message}.`,
      t`Beside Kazashimo, run: npm install gpu.js@2.24 webgpu@0.6. Or use --backend cpu.`,
    );
  }
}

async function open(): Promise<Device> {
  const webgpu = await peer<WebGpu>('webgpu');
  const gpu = webgpu.create([]);
  // gpu.js looks for WebGPU where a browser has it.
  Object.assign(globalThis, webgpu.globals);
  Object.assign(((globalThis as { navigator?: object }).navigator ??= {}), { gpu });
  const { GPU } = (await peer<{ default: { GPU: new (settings: object) => Gpu } }>('gpu.js')).default;
  const { info } =
    (await gpu.requestAdapter()) ??
    refuse(
      PLACE,
      t`No GPU adapter was found.`,
      t`Install the graphics driver for Direct3D 12, Metal or Vulkan, or use --backend cpu.`,
    );
  // This mode, unlike "gpu", has no fallback.
  const host = new GPU({ mode: 'webgpu' });
  const launcher = (source: unknown): Launch => {
    const kernel = host.createKernel(source, {
      functions: [rowOf, rowStart],
      dynamicArguments: true,
      dynamicOutput: true,
      loopMaxIterations: MOST_ITEMS,
      output: [1, 1],
    });
    return (receptors, starts, ...rest) => {
      kernel.setOutput([receptors.length / 2, starts.length - 1]);
      return kernel(receptors, starts, ...rest);
    };
  };
  return {
    adapter: info.description || `${info.vendor} ${info.device}`,
    roads: launcher(roadSums),
    points: launcher(pointSums),
  };
}

let opened: Promise<Device> | undefined;

export function gpuDevice(): Promise<Device> {
  return (opened ??= open());
}
