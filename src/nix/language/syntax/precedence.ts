import type { Token } from './lexer.ts';

interface Operator {
  /** A higher level binds tighter. */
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
