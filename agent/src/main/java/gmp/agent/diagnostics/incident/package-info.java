/**
 * Long slices, hand-offs and pinned waits, with the code responsible. The trace and JFR both
 * listen. Scheduler code only opens and closes an incident; stacks are turned into text on a thread
 * of this package's.
 */
@NullMarked
package gmp.agent.diagnostics.incident;

import org.jspecify.annotations.NullMarked;
