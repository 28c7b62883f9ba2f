import { once } from 'node:events';
import { Command } from 'commander';
import { t } from '../language.js';
import { stopSignal } from './terminal.js';

export function editCommand(): Command {
  return new Command('edit')
    .description(t`draw and edit a scenario on a map in the browser, and see its results at once`)
    .argument('<file>', t`the scenario; if there is none yet, the page offers examples`)
    .option('--port <n>', t`the port to listen on (default: any that is free)`, Number)
    .option('--no-open', t`only print the address, and open no browser`)
    .action(async (file: string, options: { port?: number; open: boolean }) => {
      const { serveEditor } = await import('../editor/server.js');
      const stopped = once(stopSignal(), 'abort');
      const { address, close } = await serveEditor(file, options);
      console.log(address);
      console.error(t`The editor is at this address. Keep this window open while you work, and press Ctrl-C to stop.`);
      // Where no browser starts, the address above still serves.
      if (options.open) await (await import('open')).default(address).catch(() => undefined);
      await stopped;
      await close();
    });
}
