// XML, read as a stream of elements. No entity is ever expanded or fetched.
import { SaxesParser } from 'saxes';
import { LIMITS } from '../../data/limits.js';
import { refuse } from '../faults.js';
import { t } from '../language.js';

/** `path` holds the names from the root down, without their prefixes. */
export interface XmlVisitor {
  open?: (path: readonly string[], attributes: Record<string, string>, line: number) => void;
  /** `text` is the element's own, after its last child. */
  close?: (path: readonly string[], text: string, line: number) => void;
}

/** With no visitor, it only checks the file, before a library that has no such limits reads it. */
export function readXml(source: string, file: string, { open, close }: XmlVisitor = {}): void {
  const parser = new SaxesParser();
  const path: string[] = [];
  let text = '';
  // The parser takes no blank lines before the declaration.
  const body = source.trimStart();
  const skipped = source.slice(0, source.length - body.length).split('\n').length - 1;
  const fail = (cause: string): never =>
    refuse({ file, line: skipped + parser.line }, cause, t`Download or export the file again.`);
  parser.on('error', () => fail(t`This is not valid XML, or it is cut short.`));
  parser.on('doctype', (declared) => {
    if (declared.includes('<!ENTITY')) fail(t`This XML declares entities, which are not read.`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    if (path.push(name.slice(name.indexOf(':') + 1)) > LIMITS.nesting)
      fail(t`This XML is nested deeper than the limit of ${LIMITS.nesting}.`);
    open?.(path, attributes, skipped + parser.line);
  });
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.on('closetag', () => {
    close?.(path, text, skipped + parser.line);
    text = '';
    path.pop();
  });
  parser.write(body).close();
}
