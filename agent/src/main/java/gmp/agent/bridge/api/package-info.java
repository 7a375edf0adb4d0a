/**
 * The agent's side of the public API. This package is defined only when a program first uses
 * package {@code gmp}.
 *
 * <p>Nothing here refers to package {@code gmp}, of which a JVM may hold several copies from
 * several releases. Each copy asks {@code GmpBridge.api} for methods of {@link
 * gmp.agent.bridge.api.Exports}.
 */
@NullMarked
package gmp.agent.bridge.api;

import org.jspecify.annotations.NullMarked;
