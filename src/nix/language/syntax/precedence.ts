import type { Token } from './lexer.ts';

/** Far above what real files need, and low enough that hostile ones cannot exhaust the stack. */
export const MAX_NESTING = 500;

// A higher level binds tighter.
export const NOT_LEVEL = 7;
export const NEGATE_LEVEL = 12;

interface Operator {
  level: number;
  associates: 'left' | 'right' | 'never';
}

export const OPERATORS = new Map<Token, Operator>([
  ['->', { level: 1, associates: 'right' }],
  ['||', { level: 2, associates: 'left' }],
  ['&&', { level: 3, associates: 'left' }],
  ['==', { level: 4, associates: 'never' }],
  ['!=', { level: 4, associates: 'never' }],
  ['<', { level: 5, associates: 'never' }],
  ['<=', { level: 5, associates: 'never' }],
  ['>', { level: 5, associates: 'never' }],
  ['>=', { level: 5, associates: 'never' }],
  ['//', { level: 6, associates: 'right' }],
  ['+', { level: 8, associates: 'left' }],
  ['-', { level: 8, associates: 'left' }],
  ['*', { level: 9, associates: 'left' }],
  ['/', { level: 9, associates: 'left' }],
  ['++', { level: 10, associates: 'right' }],
  ['?', { level: 11, associates: 'left' }],
]);
