import { createRouter, createWebHashHistory } from 'vue-router';
import HistoryPage from '../history/HistoryPage.vue';
import PaperPage from '../paper/PaperPage.vue';
import ComparePage from '../results/ComparePage.vue';
import ExperimentPage from '../results/ExperimentPage.vue';
import SettingsPage from '../settings/SettingsPage.vue';
import BookPage from '../setup/book/BookPage.vue';
import SetupPage from '../setup/SetupPage.vue';

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/setup', component: SetupPage },
    { path: '/book', component: BookPage },
    { path: '/history', component: HistoryPage },
    { path: '/paper', component: PaperPage },
    { path: '/settings', component: SettingsPage },
    {
      path: '/experiments/:id(\\d+)',
      component: ExperimentPage,
      props: ({ params }) => ({ id: Number(params.id) }),
    },
    {
      path: '/compare/:ids',
      component: ComparePage,
      props: ({ params }) => ({ ids: String(params.ids).split(',').map(Number) }),
    },
    { path: '/:other(.*)', redirect: '/setup' },
  ],
});
