/**
 * The soak test: every kind of work at once, with a 1 ms slice, for as long as is asked.
 *
 * <p>{@link gmp.it.soak.Soak} is the forked program. It runs in epochs. In each, one thread for
 * each {@link gmp.it.soak.Workload} repeats small rounds that account for their own work. Between
 * epochs everything ends, so a lost wake-up that other work had hidden becomes a stall, and memory
 * is measured with nothing in flight. {@link gmp.it.soak.SoakIT} judges the measurements.
 *
 * <pre>{@code
 * mvn -Psoak verify -pl agent -am -Dsoak.seconds=150
 * }</pre>
 */
@NullMarked
package gmp.it.soak;

import org.jspecify.annotations.NullMarked;
