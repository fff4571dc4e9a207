// Stands in for node:path.

export * from 'pathe';
