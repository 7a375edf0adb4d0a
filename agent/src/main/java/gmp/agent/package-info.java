/** The agent's wiring: what starts in which order, and what every engine has in common. */
@NullMarked
package gmp.agent;

import org.jspecify.annotations.NullMarked;
