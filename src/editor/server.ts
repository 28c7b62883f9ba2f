// The editor's server, which only this machine can reach.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { z } from 'zod';
import { checkOptions, LANGUAGE_OPTIONS, type LanguageOptions } from '../commands/options.js';
import { openScenario } from '../commands/scenario-file.js';
import { refuse } from '../faults.js';
import { codeOf } from '../folder/disk.js';
import { t } from '../language.js';
import { guards, LOOPBACK } from './guards.js';
import { routes } from './routes.js';

const OPTIONS = {
  ...LANGUAGE_OPTIONS,
  port: z.int().min(0).max(65_535).optional().describe('a whole number from 1024 to 65535'),
};

export async function serveEditor(
  file: string,
  options: LanguageOptions & { port?: number } = {},
): Promise<{ address: string; close: () => Promise<void> }> {
  checkOptions(options, OPTIONS, { file });
  // A folder, or what is not text, is refused here rather than in the browser.
  await openScenario(file);
  const [token, stop, server] = [randomBytes(24).toString('hex'), new AbortController(), createServer()];
  const portOf = (): number => (server.address() as AddressInfo).port;
  const { app, ended } = routes(file, token, stop.signal);
  const guarded = new Hono().use(...guards(token, portOf)).route('/', app);
  const listener = getRequestListener(guarded.fetch, { overrideGlobalObjects: false });
  server.on('request', (request, response) => void listener(request, response));
  const { port = 0 } = options;
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) =>
    refuse({ file }, t`Port ${port} cannot be used (${codeOf(error)}).`, t`Leave --port out, and a free one is taken.`),
  );
  return {
    address: `http://${LOOPBACK}:${portOf()}/?token=${token}`,
    close: async () => {
      stop.abort();
      await ended();
      server.close().closeAllConnections();
    },
  };
}
