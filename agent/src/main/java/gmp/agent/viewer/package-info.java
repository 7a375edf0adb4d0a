/**
 * Reads a trace and presents it: as a summary, as Trace Event JSON, and as a page. {@code
 * TraceReader} gives the events in order, and {@code Replay} turns them into totals for each G and
 * slices for a {@code Timeline}. It runs without the agent, on the class path.
 */
@NullMarked
package gmp.agent.viewer;

import org.jspecify.annotations.NullMarked;
