/**
 * What every engine has in common: the installed scheduler and its platform, which threads become
 * Gs, their counts, and the fiber behind each {@code Thread}.
 */
@NullMarked
package gmp.agent.engine;

import org.jspecify.annotations.NullMarked;
