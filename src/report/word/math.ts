// A formula as Word's own equation (OMML), by way of MathML.
import { ImportedXmlComponent } from 'docx';
import { parseHTML } from 'linkedom';
import { mathMarkup } from '../math.js';

type Xml = ImportedXmlComponent;

interface MathNode {
  localName: string;
  textContent: string;
  children: MathNode[];
  getAttribute(name: string): string | null;
}

function element(name: string, children: readonly (Xml | string)[] = [], attributes?: Record<string, string>): Xml {
  const made = new ImportedXmlComponent(`m:${name}`, attributes);
  for (const child of children) made.push(child);
  return made;
}

const setting = (name: string, value: string): Xml => element(name, [], { 'm:val': value });

function run(text: string, isUpright = false): Xml {
  const font = new ImportedXmlComponent('w:rPr');
  font.push(new ImportedXmlComponent('w:rFonts', { 'w:ascii': 'Cambria Math', 'w:hAnsi': 'Cambria Math' }));
  const style = isUpright ? [element('rPr', [element('nor')])] : [];
  return element('r', [...style, font, element('t', [text], { 'xml:space': 'preserve' })]);
}

const isFence = (node: MathNode | undefined): boolean => node?.getAttribute('stretchy') === 'true';
const bare = (node: MathNode): MathNode =>
  node.localName === 'mrow' && node.children.length === 1 ? bare(node.children[0]!) : node;

/** The elements of OMML that hold their arguments in MathML's order. */
const STRUCTURES: Record<string, [name: string, ...parts: string[]]> = {
  mfrac: ['f', 'num', 'den'],
  msub: ['sSub', 'e', 'sub'],
  msup: ['sSup', 'e', 'sup'],
  msubsup: ['sSubSup', 'e', 'sub', 'sup'],
};

/** A sum or an integral holds what follows it. */
function nary(sign: MathNode, operand: MathNode): Xml {
  const [symbol = sign, limit] = sign.children;
  const settings = [
    setting('chr', symbol.textContent),
    setting('limLoc', 'undOvr'),
    ...(limit ? [] : [setting('subHide', '1')]),
    setting('supHide', '1'),
  ];
  return element('nary', [
    element('naryPr', settings),
    element('sub', limit && converted(limit)),
    element('sup'),
    element('e', converted(operand)),
  ]);
}

function row(nodes: readonly MathNode[]): Xml[] {
  const [first, ...rest] = nodes;
  if (!first) return [];
  return /^[∑∬]/.test(first.textContent) && /munder|mo$/.test(bare(first).localName)
    ? [nary(bare(first), rest[0]!), ...row(rest.slice(1))]
    : [...converted(first), ...row(rest)];
}

function converted(node: MathNode): Xml[] {
  const [{ localName: name, textContent: text }, children] = [node, [...node.children]];
  if (name in STRUCTURES) {
    const [own, ...parts] = STRUCTURES[name]!;
    return [
      element(
        own,
        parts.map((part, i) => element(part, converted(children[i]!))),
      ),
    ];
  }
  if (name === 'msqrt')
    return [element('rad', [element('radPr', [setting('degHide', '1')]), element('deg'), element('e', row(children))])];
  if (name === 'mspace') return parseFloat(node.getAttribute('width') ?? '') >= 1 ? [run('    ', true)] : [];
  // U+2061 is MathML's invisible mark after a function's name.
  if (children.length === 0)
    return text === '\u2061' || text === '' ? [] : [run(text, name === 'mtext' || /^[A-Za-z]{2}/.test(text))];
  if (!isFence(children[0]) || !isFence(children.at(-1))) return row(children);
  const marks = [setting('begChr', children[0]!.textContent), setting('endChr', children.at(-1)!.textContent)];
  return [element('d', [element('dPr', marks), element('e', row(children.slice(1, -1)))])];
}

export function wordEquation(tex: string): Xml {
  const math = parseHTML(`<p>${mathMarkup(tex)}</p>`).document.querySelector('math') as unknown as MathNode;
  return element('oMathPara', [element('oMathParaPr', [setting('jc', 'left')]), element('oMath', converted(math))]);
}
