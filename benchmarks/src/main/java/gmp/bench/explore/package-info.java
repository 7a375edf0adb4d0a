/** A program for measuring how many schedules {@code explore} runs in a second. */
@NullMarked
package gmp.bench.explore;

import org.jspecify.annotations.NullMarked;
