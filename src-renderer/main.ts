import './app/no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import './app/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import AppShell from './app/AppShell.vue';
import { reportError } from './app/feedback.ts';
import { router } from './app/router.ts';
import { fetchKeptDraft } from './setup/kept-draft.ts';

const app = createApp(AppShell);
// Vue sends a rejected event handler or watcher here, so no action needs a try of its own.
app.config.errorHandler = reportError;
void fetchKeptDraft().then(() => app.use(createPinia()).use(router).mount('#app'));
