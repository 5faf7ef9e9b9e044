export * from '../../forms/released/dated/exercise-form.ts';
