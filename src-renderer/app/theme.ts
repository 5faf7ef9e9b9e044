import { useLocalStorage, usePreferredDark } from '@vueuse/core';
import { darkTheme, type ConfigProviderProps } from 'naive-ui';
import { computed, watchEffect } from 'vue';

const LIGHT = {
  ground: '#f4f5f7',
  surface: '#ffffff',
  raised: '#f8f9fb',
  line: '#e1e4ea',
  edge: '#c9ced8',
  text: '#1c2330',
  muted: '#5f6979',
  accent: '#2b5fb8',
  'accent-strong': '#214c96',
  'accent-wash': '#e9f0fc',
  good: '#1c7a4d',
  warning: '#96600a',
  danger: '#c03434',
};

const DARK: typeof LIGHT = {
  ground: '#121419',
  surface: '#1a1d24',
  raised: '#20242c',
  line: '#2b303a',
  edge: '#3f4653',
  text: '#e2e6ed',
  muted: '#98a2b3',
  accent: '#7aa7f5',
  'accent-strong': '#9dbef8',
  'accent-wash': '#212d45',
  good: '#5fc794',
  warning: '#e3b25c',
  danger: '#f18585',
};

export const FONT = "'Inter Variable', system-ui, sans-serif";

export const appearance = useLocalStorage<'system' | 'light' | 'dark'>('appearance', 'system');
const systemIsDark = usePreferredDark();
export const isDark = computed(() =>
  appearance.value === 'system' ? systemIsDark.value : appearance.value === 'dark',
);

/** The one source of colour for the style sheets, the component library and the charts. */
export const palette = computed(() => (isDark.value ? DARK : LIGHT));

watchEffect(() => {
  const { style } = document.documentElement;
  style.colorScheme = isDark.value ? 'dark' : 'light';
  for (const [name, colour] of Object.entries(palette.value))
    style.setProperty(`--${name}`, colour);
});

export const libraryTheme = computed((): ConfigProviderProps => {
  const colours = palette.value;
  return {
    theme: isDark.value ? darkTheme : null,
    preflightStyleDisabled: true,
    themeOverrides: {
      common: {
        fontFamily: FONT,
        fontSize: '13px',
        fontSizeSmall: '13px',
        fontSizeMedium: '13px',
        heightMedium: '28px',
        borderRadius: '5px',
        primaryColor: colours.accent,
        primaryColorHover: colours['accent-strong'],
        primaryColorPressed: colours['accent-strong'],
        primaryColorSuppl: colours.accent,
        infoColor: colours.accent,
        successColor: colours.good,
        warningColor: colours.warning,
        errorColor: colours.danger,
        textColor1: colours.text,
        textColor2: colours.text,
        textColor3: colours.muted,
        borderColor: colours.edge,
        dividerColor: colours.line,
        cardColor: colours.surface,
        modalColor: colours.surface,
        popoverColor: colours.raised,
        tableHeaderColor: colours.raised,
      },
      Alert: { padding: '8px 12px', iconSize: '18px', iconMargin: '9px 8px 0 12px' },
      DataTable: { thPaddingSmall: '6px 8px', tdPaddingSmall: '5px 8px' },
      Empty: { textColor: colours.muted },
    },
  };
});
