// The editor's requests. None of them takes a path: the only files are the scenario, the page and the last run's report.
import { readFile } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { stream } from 'hono/streaming';
import { z } from 'zod';
import { LIMITS } from '../../data/limits.js';
import { openScenario, saveScenario, startFromExample } from '../commands/scenario-file.js';
import { formatFault, InputError } from '../faults.js';
import { currentLanguage, inLanguage, japaneseTexts, LANGUAGES, t } from '../language.js';
import { packagedFile } from '../package.js';
import { examples } from './examples.js';
import { preview } from './preview.js';
import type { PreviewNews, RunNews, Setup } from './protocol.js';

const text = z.string().refine((each) => Buffer.byteLength(each) <= 1e6 * LIMITS.yamlMB);
const BODIES = {
  save: z.object({ text, version: z.string() }),
  example: z.object({ name: z.string() }),
  preview: z.object({
    text,
    caseName: z.string(),
    choice: z.string(),
    schemaKey: z.string().optional(),
    baseKey: z.string().optional(),
  }),
  run: z.object({ version: z.string() }),
};

async function bodyOf<T>(c: Context, schema: z.ZodType<T>): Promise<T> {
  const { data } = schema.safeParse(await c.req.json().catch(() => undefined));
  if (data) return data;
  throw new HTTPException(400, { message: t`The request is malformed, or its scenario is over ${LIMITS.yamlMB} MB.` });
}

const ASSETS = { 'page.js': 'text/javascript', 'page.css': 'text/css' };
const OFFERED = ['report.docx', 'tables.xlsx', 'report.html'];

/** Someone who works in the page does not think of the folder that the command was started in. */
const besideScenario = (file: string): string => join(dirname(file), 'output', parse(file).name);

const pageHtml = (token: string): string => `<!doctype html>
<html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Kazashimo</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css?token=${token}">
<script type="module" src="page.js?token=${token}"></script>
</html>
`;

type Job<News> = (send: (news: News) => void, signal: AbortSignal) => Promise<void>;

/** Jobs of one kind, which stream their news as lines of JSON. A new one, a closed page or `stop` ends the one before. */
function oneAtATime<News>(stop: AbortSignal): { start(c: Context, job: Job<News>): Response; ended(): Promise<void> } {
  let [last, ended] = [new AbortController(), Promise.resolve()];
  stop.addEventListener('abort', () => last.abort());
  const start = (c: Context, job: Job<News>): Response => {
    last.abort();
    const own = (last = new AbortController());
    c.header('Content-Type', 'application/x-ndjson');
    return stream(c, (out) => {
      out.onAbort(() => own.abort());
      let sent: Promise<unknown> = Promise.resolve();
      const send = (news: unknown): void => void (sent = out.writeln(JSON.stringify(news)));
      ended = ended
        .then(() => (own.signal.throwIfAborted(), job(send, own.signal)))
        // A page that moved on no longer listens. Another window of the editor does.
        .catch((error: Error) =>
          send({ failure: own.signal.aborted ? t`This was stopped, or another window took over.` : error.message }),
        );
      return ended.then(() => sent).then(() => undefined);
    });
  };
  return { start, ended: () => ended };
}

/** `ended` settles once no job is left, after `stop`. */
export function routes(file: string, token: string, stop: AbortSignal): { app: Hono; ended: () => Promise<unknown> } {
  const [previews, runs] = [oneAtATime<PreviewNews>(stop), oneAtATime<RunNews>(stop)];
  let offered = new Map<string, Buffer>();
  const app = new Hono();

  app.use((c, next) =>
    inLanguage(
      LANGUAGES.find((each) => each === c.req.query('lang')),
      next,
    ),
  );
  app.onError((error, c) =>
    c.text(error.message, error instanceof HTTPException ? error.status : error instanceof InputError ? 422 : 500),
  );

  app.get('/', (c) => c.html(pageHtml(token)));
  for (const [name, type] of Object.entries(ASSETS))
    app.get(`/${name}`, async (c) =>
      c.body(await readFile(packagedFile(`#editor/${name}`), 'utf8'), 200, {
        'Content-Type': `${type}; charset=utf-8`,
      }),
    );
  app.get('/setup', (c) => {
    const language = currentLanguage();
    const texts = Object.fromEntries(language === 'ja' ? japaneseTexts() : []);
    return c.json({ language, name: basename(file), texts, examples: examples() } satisfies Setup);
  });

  app.get('/file', async (c) => c.json(await openScenario(file)));
  app.post('/save', async (c) => {
    const { text, version } = await bodyOf(c, BODIES.save);
    return c.json(await saveScenario(file, text, version));
  });
  app.post('/example', async (c) => {
    await startFromExample(file, (await bodyOf(c, BODIES.example)).name);
    return c.json(await openScenario(file));
  });

  app.post('/preview', async (c) => {
    const request = await bodyOf(c, BODIES.preview);
    return previews.start(c, async (send, signal) => {
      for await (const news of preview(file, request, signal)) {
        send(news);
        // The news goes out, and a newer change is heard, before the next step begins.
        await setImmediate(undefined, { signal });
      }
    });
  });

  app.post('/run', async (c) => {
    const { version } = await bodyOf(c, BODIES.run);
    return runs.start(c, async (send, signal) => {
      if ((await openScenario(file)).version !== version) throw new Error(t`The file has changed on disk.`);
      const { run } = await import('../commands/run.js');
      const { out, files, warnings } = await run(file, {
        out: besideScenario(file),
        signal,
        onProgress: (progress) => send({ progress }),
      });
      // They are held here, so that a later run of another scenario into the same folder is never handed out.
      const names = OFFERED.filter((name) => files.includes(name));
      offered = new Map(await Promise.all(names.map(async (name) => [name, await readFile(join(out, name))] as const)));
      send({ done: { out: resolve(out), files: names, warnings: warnings.map(formatFault) } });
    });
  });
  app.get('/output/:name', (c) => {
    const name = c.req.param('name');
    if (!offered.has(name)) return c.notFound();
    const headers = {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename="${name}"`,
    };
    return c.body(new Uint8Array(offered.get(name)!), 200, headers);
  });

  return { app, ended: () => Promise.all([previews.ended(), runs.ended()]) };
}
