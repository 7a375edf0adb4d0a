/**
 * Events for the Flight Recorder. Loaded when it starts, so {@code jdk.jfr} may be absent. The rest
 * of the agent cannot name these classes, which are in the platform loader.
 */
@NullMarked
package gmp.agent.diagnostics.jfr;

import org.jspecify.annotations.NullMarked;
