export * from './released/hinge.ts';
