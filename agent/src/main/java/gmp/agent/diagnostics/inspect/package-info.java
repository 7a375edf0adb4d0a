/**
 * Reads the running scheduler and describes it as text. None of it needs a P, a lambda or a lock
 * that the program can hold, so it answers when every G is stuck.
 */
@NullMarked
package gmp.agent.diagnostics.inspect;

import org.jspecify.annotations.NullMarked;
