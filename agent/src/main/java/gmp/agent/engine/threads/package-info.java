/**
 * The threads engine: every G keeps the OS thread that the JVM gave it, and runs only while it has
 * a P. Such a thread is a {@link gmp.agent.engine.threads.OsThreadFiber}, which the scheduler
 * adopts as an M with its G locked to it. A few {@link gmp.agent.engine.threads.ServiceThread}s run
 * timers and pass Ps on.
 *
 * <h2>Waits</h2>
 *
 * <p>Parks and sleeps are the scheduler's own waits, as on the other engine. A wait that only the
 * JVM or the kernel can end, such as {@code Object.wait} or a socket read, is a system call that
 * gives up its P first. Sysmon takes the P from a thread that blocks anywhere else.
 *
 * <h2>Sharing the JVM's parker</h2>
 *
 * <p>A fiber without a P sleeps in {@code Unsafe.park}, which has one permit and returns at once
 * for an interrupt. The program's permit therefore moves to the fiber, and its interrupt status is
 * set aside during each sleep. Hooks show other threads the status and the state that they expect.
 *
 * <h2>Internals</h2>
 *
 * <p>This engine is also what an unknown JDK gets, so it patches public methods where it can, and
 * every row that only saves sysmon some work is optional.
 */
@NullMarked
package gmp.agent.engine.threads;

import org.jspecify.annotations.NullMarked;
