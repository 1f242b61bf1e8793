import fc from 'fast-check';

// SEED and RUNS widen the search. Without them, every run tries the same cases.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 6570),
  numRuns: Number(process.env.RUNS ?? 300),
});
