/**
 * The way in to the diagnostics, and the only part of them that every run loads. The packages
 * behind it are defined in the boot loader when an option, a tool or the program first asks for
 * them.
 */
@NullMarked
package gmp.agent.diagnostics;

import org.jspecify.annotations.NullMarked;
