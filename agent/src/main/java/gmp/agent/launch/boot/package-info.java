/**
 * The part of start-up that runs in the boot loader: it chooses an engine and wires the layers up.
 */
@NullMarked
package gmp.agent.launch.boot;

import org.jspecify.annotations.NullMarked;
