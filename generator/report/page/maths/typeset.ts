import katex from 'katex';
import { button, element } from '../dom.js';

/** A formula in a line of text. */
export function inline(tex: string): HTMLElement {
  const node = element('span');
  katex.render(tex, node, { strict: 'ignore' });
  return node;
}

/** A formula on lines of its own, which scrolls sideways if it is too wide. */
export function block(tex: string): HTMLElement {
  const node = element('div', { class: 'scroll' });
  katex.render(tex, node, { displayMode: true, fleqn: true, strict: 'ignore', maxExpand: Infinity });
  return node;
}

/** Where the browser keeps the clipboard shut, the text is shown selected instead. */
export function copyButton(what: string, latex: () => string): HTMLElement {
  const label = 'Copy LaTeX';
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(latex());
      node.textContent = 'Copied';
      setTimeout(() => (node.textContent = label), 1500);
    } catch {
      const text = element(
        'textarea',
        { readonly: true, rows: 5, 'aria-label': `LaTeX of ${what}` },
        latex(),
      );
      text.addEventListener('blur', () => setTimeout(() => text.remove()));
      node.parentElement?.after(text);
      text.focus();
      text.select();
    }
  };
  const node = button(label, () => void copy(), {
    class: 'copy',
    title: `Copy the LaTeX of ${what}`,
    'aria-live': 'polite',
  });
  return node;
}
