/** Events for the Flight Recorder. Loaded when it starts, so {@code jdk.jfr} may be absent. */
@NullMarked
package gmp.agent.jfr;

import org.jspecify.annotations.NullMarked;
