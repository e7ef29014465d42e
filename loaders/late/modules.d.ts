export function levenshtein(): typeof import('fastest-levenshtein');
export function mlMatrix(): typeof import('ml-matrix');
export function sobolTable(): string;
