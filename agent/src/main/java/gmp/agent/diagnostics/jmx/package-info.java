/**
 * The MXBean. Loaded when something makes the platform MBean server, so {@code java.management} may
 * be absent.
 */
@NullMarked
package gmp.agent.diagnostics.jmx;

import org.jspecify.annotations.NullMarked;
