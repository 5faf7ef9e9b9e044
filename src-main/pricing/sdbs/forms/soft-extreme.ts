export * from './released/soft-extreme.ts';
