import type { Page } from '@playwright/test';
import { expect, test } from './app.ts';

function groundBrightness(page: Page) {
  return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
}

function unlabelledControls(page: Page) {
  return page.$$eval('input, select, textarea, button', (controls: HTMLInputElement[]) =>
    controls
      .filter(
        (one) =>
          !one.labels?.length && !one.ariaLabel && !(one.tagName === 'BUTTON' && one.innerText),
      )
      .map((one) => one.outerHTML),
  );
}

test('is light or dark, labelled, and fits 1280 × 720', async ({ app }) => {
  const { page } = app;
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => groundBrightness(page)).toBeLessThan(50);
  await app.button('Use the light theme').click();
  await page.reload();
  await expect.poll(() => groundBrightness(page)).toBeGreaterThan(200);

  await app.preset("The paper's exchange option");
  await page.getByRole('button', { name: /^SDBS tuned/ }).click();
  await expect(app.field('Optimiser')).toHaveAccessibleDescription(/SOAP is Adam/);
  await expect(app.button('Run')).toBeInViewport({ ratio: 1 });
  await expect(app.field('Spot 1')).toHaveCSS('font-variant-numeric', 'tabular-nums');

  for (const [keys, text] of [
    ['Alt+1', 'Add asset'],
    ['Alt+2', 'Every experiment that you run is kept here'],
    ['Alt+3', 'Table 9'],
  ]) {
    await page.keyboard.press(keys);
    await expect(page.getByRole('main')).toContainText(text);
    expect(await unlabelledControls(page)).toEqual([]);
    const overflow = await page.$$eval('html, main > *', (parts) =>
      parts.map((part) => part.scrollWidth - part.clientWidth),
    );
    expect(Math.max(...overflow)).toBe(0);
  }

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Run the set-up');
  await page.keyboard.press('Escape');
  await page.keyboard.press('/');
  await expect(app.field('Search')).toBeFocused();
  await app.visit('Set-up');
  await app.field('Spot 1').press('Enter');
  await expect(app.field('Spot 2')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(app.panel('Queue')).toContainText('1Y exchange option');
});
