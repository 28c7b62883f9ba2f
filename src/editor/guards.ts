// What keeps every other page and program out of the editor.
import { timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import { LIMITS } from '../../data/limits.js';
import { NAMED_TILES } from '../../data/tiles.js';
import { t } from '../language.js';
import { sha256 } from '../tables/files.js';

export const LOOPBACK = '127.0.0.1';

/** Comparing hashes takes the same time however much of a guess is right. */
const isEqual = (a: string, b: string): boolean => timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));

/** `portOf` is asked at each request, since the port is known only once the server listens. */
export function guards(token: string, portOf: () => number): MiddlewareHandler[] {
  const onlyOurs: MiddlewareHandler = async (c, next) => {
    // Another site's name may be made to lead here, and its page would then count as ours.
    const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${portOf()}`).host);
    const [host = '', origin] = [c.req.header('host'), c.req.header('origin')];
    const isOurs = hosts.includes(host) && (origin === undefined || origin === `http://${host}`);
    if (!isOurs || !isEqual(c.req.query('token') ?? '', token))
      return c.text(
        t`Open the whole address that kazashimo edit printed. It changes each time that the editor starts.`,
        403,
      );
    c.header('Cache-Control', 'no-store');
    await next();
  };
  return [
    secureHeaders({
      // The address holds the token. With no-referrer, Firefox would send "null" as our own page's origin.
      referrerPolicy: 'same-origin',
      strictTransportSecurity: false,
      contentSecurityPolicy: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        connectSrc: ["'self'"],
        styleSrc: ["'self'", "'unsafe-inline'"],
        imgSrc: ['data:', new URL(NAMED_TILES.get('gsi-pale')!.template).origin],
        baseUri: ["'none'"],
        formAction: ["'none'"],
        frameAncestors: ["'none'"],
      },
    }),
    onlyOurs,
    bodyLimit({
      // JSON writes a line break or a quotation mark as two characters.
      maxSize: 2e6 * LIMITS.yamlMB,
      onError: (c) => c.text(t`The scenario is over the limit of ${LIMITS.yamlMB} MB.`, 413),
    }),
  ];
}
