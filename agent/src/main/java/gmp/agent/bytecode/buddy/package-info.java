/** Loads Byte Buddy and {@code gmp.agent.advice} from the jar within the agent's jar. */
@NullMarked
package gmp.agent.bytecode.buddy;

import org.jspecify.annotations.NullMarked;
