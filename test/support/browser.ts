import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { findTool } from './needs.js';

/** Opens a file in Chromium for the current test. `faults` gathers console errors, dialogs and requests for other files. */
export async function openInBrowser(path: string) {
  const browser = await chromium.launch({ executablePath: findTool('chromium'), args: ['--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const url = pathToFileURL(path).href;
  const faults: string[] = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on(
    'request',
    (request) => request.url() !== url && !request.url().startsWith('data:') && faults.push(request.url()),
  );
  await page.goto(url);
  return { page, faults };
}

/** The texts that pass the edge of their chart, and the tiles' values that break inside a word. */
export function clippedTexts(page: Page) {
  return page.locator('svg text, .tile strong').evaluateAll((elements) =>
    elements
      .filter((element) => {
        const range = element.ownerDocument.createRange();
        range.selectNodeContents(element);
        const { left, right } = range.getBoundingClientRect();
        const frame = element.closest('svg, .tile')!.getBoundingClientRect();
        const isBroken =
          element.matches('strong') && range.getClientRects().length > element.textContent.split(' ').length;
        return isBroken || left < frame.left - 1 || right > frame.right + 1;
      })
      .map(({ textContent }) => textContent),
  );
}
