/** What rewritten application classes call, and the switch that arms their checks. */
@NullMarked
package gmp.agent.bridge;

import org.jspecify.annotations.NullMarked;
