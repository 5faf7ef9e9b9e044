import { readFileSync, writeFileSync } from 'node:fs';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import type { Api, Bridge, Reply } from '../../src-shared/api/api.ts';
import { browserHost, electronHost, openBrowser, type Host } from './hosts.ts';

export { expect };

/** In each test's output folder. */
export const DATABASE = 'workbench.db';

/** The app on a database of its own, and what tests do with it again and again. */
export class App {
  /** Uncaught errors, breaches of the content policy, and requests that left the app. */
  readonly faults: string[] = [];
  host!: Host;
  private readonly launch: () => Promise<Host>;
  private readonly folder: string;
  private saves = 0;

  constructor(launch: () => Promise<Host>, folder: string) {
    this.launch = launch;
    this.folder = folder;
  }

  get page(): Page {
    return this.host.page;
  }

  async start() {
    this.host = await this.launch();
    const { page, faults } = this;
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) faults.push(message.text());
    });
    page.on('request', (request) => {
      if (!/^(http:\/\/127\.0\.0\.1:|sdbs:|blob:|data:)/.test(request.url()))
        faults.push(request.url());
    });
    await expect(page.getByRole('heading', { name: 'Set-up' })).toBeVisible();
  }

  async restart(how?: 'quit' | 'crash') {
    await this.host.stop(how);
    await this.start();
  }

  /** Calls the back end as the page would, to prepare a test or to check on one. */
  async call<Name extends keyof Api>(name: Name, request: object = {}) {
    const reply = await this.page.evaluate(
      async ([name, request]): Promise<Reply> => {
        const { sdbs } = window as { sdbs?: Bridge };
        if (sdbs) return sdbs.call(name, request);
        const token = new URLSearchParams(location.search).get('token');
        const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
        const body = JSON.stringify(request);
        return (await fetch(`/api/${name}`, { method: 'POST', headers, body })).json();
      },
      [name as keyof Api, request] as const,
    );
    if (!reply.ok) throw new Error(reply.message);
    return reply.value as Awaited<ReturnType<Api[Name]>>;
  }

  /** Starts an experiment and opens its page. */
  async begin(experiment: object) {
    const { id } = await this.call('run', { experiment });
    await this.page.evaluate((hash) => (location.hash = hash), `/experiments/${id}`);
    await expect(this.page.getByText(`#${id}`, { exact: true })).toBeVisible();
    return id;
  }

  async run(experiment: object) {
    const id = await this.begin(experiment);
    await this.expectStatus('done');
    return id;
  }

  async expectStatus(status: string) {
    await expect(this.page.locator('main > header')).toContainText(status);
  }

  async visit(name: string) {
    await this.page.getByRole('navigation').getByRole('link', { name }).click();
  }

  async tab(name: string) {
    await this.page.getByLabel('View').getByText(name).click();
  }

  button(name: string, within: Locator | Page = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  field(label: string, within: Locator | Page = this.page) {
    return within
      .getByLabel(label, { exact: true })
      .and(this.page.locator('input, select, textarea'));
  }

  panel(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  async pick(menu: Locator, item: string) {
    await menu.click();
    await this.page.getByRole('menuitem', { name: item }).click();
    await expect(this.page.getByRole('menu')).toBeHidden();
  }

  /** The app opens on a note. This puts another contract in the ticket. */
  async preset(title: string) {
    await this.pick(this.button('Presets'), title);
  }

  /** Pastes cells as a spreadsheet copies them. */
  async paste(target: Locator, rows: string[][]) {
    const text = rows.map((cells) => `${cells.join('\t')}\r\n`).join('');
    await target.evaluate((input, copied) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', copied);
      input.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
      );
    }, text);
  }

  async open(name: string, content: string | Buffer, trigger: () => Promise<unknown>) {
    const path = `${this.folder}/${name}`;
    writeFileSync(path, content);
    await this.host.choose(path, trigger);
  }

  async saved(trigger: () => Promise<unknown>) {
    const path = `${this.folder}/saved-${++this.saves}`;
    await this.host.saveAs(path, trigger);
    return readFileSync(path);
  }
}

export const test = base.extend<{ app: App }, { browserPage: Page | undefined }>({
  browserPage: [
    async ({ playwright: _ }, use, { project }) => {
      const browser = project.name === 'electron' ? undefined : await openBrowser();
      await use(browser?.page);
      await browser?.close();
    },
    { scope: 'worker' },
  ],
  app: async ({ browserPage }, use, info) => {
    const database = info.outputPath(DATABASE);
    const launch = () =>
      browserPage ? browserHost(browserPage, database) : electronHost(database);
    const app = new App(launch, info.outputDir);
    await app.start();
    await use(app);
    if (info.errors.length > 0) await app.page.screenshot({ path: info.outputPath('failed.png') });
    await app.host.stop();
    expect(app.faults).toEqual([]);
  },
});
