/**
 * The continuations engine: a G's stack is a continuation, and an M is a {@link
 * gmp.agent.engine.continuations.Carrier}.
 *
 * <p>The JVM takes a continuation off its thread at a monitor only if it belongs to a {@code
 * VirtualThread}, so every G has one. For the program's own virtual threads it is the thread
 * itself. For a converted platform thread it is a <em>shadow</em> with the same id and name, which
 * only the JVM and its tools see: {@code Thread.currentThread} is replaced by a method that gives
 * the program's {@code Thread}. Thread-locals, the interrupt status, lock ownership and the rest
 * therefore live where they always did, and the JDK treats the thread as a platform thread except
 * at the places where it would block, which {@link gmp.agent.engine.continuations.JdkPatches}
 * lists.
 */
@NullMarked
package gmp.agent.engine.continuations;

import org.jspecify.annotations.NullMarked;
