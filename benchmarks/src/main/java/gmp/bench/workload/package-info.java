/**
 * The measured programs. They are ordinary thread code that knows nothing of its scheduler: the
 * only difference between subjects is the factory behind {@link gmp.bench.workload.Threads}. Each
 * checks its own results. Their Go twins are in {@code benchmarks/go}, under the same names.
 */
@NullMarked
package gmp.bench.workload;

import org.jspecify.annotations.NullMarked;
