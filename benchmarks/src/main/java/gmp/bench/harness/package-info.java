/**
 * Runs the workloads and reports on them.
 *
 * <p>{@link gmp.bench.harness.Catalog} lists the workloads. In each round, {@link
 * gmp.bench.harness.Session} has a workload's {@link gmp.bench.harness.Probe} measure every subject
 * in turn, each in a fresh process. A ratio compares two subjects within one round, so that slow
 * drift of the machine cancels out; the report gives the median of those ratios and their range.
 */
@NullMarked
package gmp.bench.harness;

import org.jspecify.annotations.NullMarked;
