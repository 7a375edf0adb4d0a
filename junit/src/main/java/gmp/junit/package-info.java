/** Runs JUnit 5 tests under many schedules: see {@link gmp.junit.Explore}. */
@NullMarked
package gmp.junit;

import org.jspecify.annotations.NullMarked;
