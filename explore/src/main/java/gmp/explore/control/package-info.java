/**
 * Runs one schedule. Each of the program's threads is a {@link gmp.explore.control.G}: a
 * continuation on the one OS thread that explores, so nothing here needs a lock. Rewritten code
 * calls the {@code Hooks} classes, which act for a G and stand aside for any other thread.
 *
 * <p>A <b>step</b> is a place where a G could be switched out. A replay names each switch by the
 * number of steps that its G has taken, so that number must not depend on what the JVM has done
 * before. The JDK fills caches at first use, and two rules hide that work:
 *
 * <ul>
 *   <li>A G is <b>quiet</b> while the program calls a part of the JDK that is not about threads or
 *       collections. The JDK's code then takes no steps, but the program's callbacks do.
 *   <li>A G is <b>sealed</b> while it loads, links or initializes the JDK's classes. Nothing takes
 *       a step then.
 * </ul>
 *
 * <p>Either may still wait, for a monitor or a socket.
 */
@NullMarked
package gmp.explore.control;

import org.jspecify.annotations.NullMarked;
