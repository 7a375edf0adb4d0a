/** What the program's rewritten classes call. */
@NullMarked
package gmp.agent.bridge;

import org.jspecify.annotations.NullMarked;
