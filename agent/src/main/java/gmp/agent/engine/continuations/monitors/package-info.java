/** {@code Object.wait} and {@code Thread.join} for a G that can leave its M. */
@NullMarked
package gmp.agent.engine.continuations.monitors;

import org.jspecify.annotations.NullMarked;
