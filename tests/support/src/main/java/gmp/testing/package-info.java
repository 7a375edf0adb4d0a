/**
 * Runs programs in a JVM of their own, with or without the agent.
 *
 * <p>{@link gmp.testing.Jdk} picks the JDK, {@link gmp.testing.Fork} builds the command, and {@link
 * gmp.testing.Outcome} holds what the program left behind. The system property {@code gmp.jar}
 * names the agent.
 *
 * <pre>{@code
 * Outcome outcome = Fork.withAgent("procs=1").main(Spinner.class).run().assertSuccess();
 * assertTrue(outcome.stats().get("preemptions") > 0);
 * }</pre>
 *
 * <p>Starting a JVM costs more than most tests, so one program may hold many {@link
 * gmp.testing.Check} methods, each reported as a JUnit test. {@link gmp.testing.Checks} and {@link
 * gmp.testing.Probe} are the parts that run inside the forked JVM.
 */
@NullMarked
package gmp.testing;

import org.jspecify.annotations.NullMarked;
