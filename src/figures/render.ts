// SVG to pixels. resvg's WebAssembly build holds the font in memory and frees its pixels when told. The native build
// reads the font's file again for each letter, and leaves 35 MB a sheet to the garbage collector.
import { readFileSync } from 'node:fs';
import { initWasm, Resvg, type ResvgRenderOptions } from '@resvg/resvg-wasm';
import { packagedFile } from '../package.js';

await initWasm(readFileSync(packagedFile('@resvg/resvg-wasm/index_bg.wasm')));

type Image = ReturnType<InstanceType<typeof Resvg>['render']>;

/** Renders an SVG, and gives what `take` copies out of the image. */
export function render<T>(svg: string, options: ResvgRenderOptions, take: (image: Image) => T): T {
  const tree = new Resvg(svg, options);
  const image = tree.render();
  try {
    return take(image);
  } finally {
    image.free();
    tree.free();
  }
}
