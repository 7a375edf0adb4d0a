/** Chooses schedules, shrinks one that fails, and names it with a token. */
@NullMarked
package gmp.explore.search;

import org.jspecify.annotations.NullMarked;
