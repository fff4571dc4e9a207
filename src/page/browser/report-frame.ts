import { html } from '../../report/html/browser/dom.js';

/** The figures of a report, in a frame as tall as they are. The answer above them is on the page already. */
export function reportFrame(report: string): HTMLElement {
  const frame = html('iframe', { title: 'The figures', srcdoc: report });
  frame.addEventListener('load', () => {
    const page = frame.contentDocument;
    if (!page) return;
    for (const part of page.querySelectorAll('body > header, body > footer')) part.remove();
    Object.assign(page.body.style, { padding: '0 4px 4px', maxWidth: 'none', display: 'flow-root' });
    page.documentElement.style.overflow = 'hidden';
    new ResizeObserver(() => {
      frame.style.height = `${page.body.offsetHeight + 1}px`;
    }).observe(page.body);
    // A file that is dragged over the frame is meant for the page.
    page.addEventListener('dragenter', ({ dataTransfer }) =>
      document.dispatchEvent(new DragEvent('dragenter', { dataTransfer })),
    );
  });
  return frame;
}
