/**
 * The scheduler: a port of Go's, in Go's vocabulary. A {@link gmp.runtime.G} is something to run,
 * an {@link gmp.runtime.M} is an OS thread, and a {@link gmp.runtime.P} is the right to run, with
 * its own queue and timers. Stacks, threads, the clock and the poller are reached through {@link
 * gmp.runtime.Fiber}, {@link gmp.runtime.Platform} and {@link gmp.runtime.Poller}.
 *
 * <h2>Who owns a P</h2>
 *
 * <p>The JVM cannot stop a thread with a signal, so sysmon must be able to take a P from under
 * running code. An M <em>holds</em> its P while it runs scheduler code and <em>lends</em> it while
 * it runs a G. The loan is one word in the M, and whoever clears that word owns the P: the M when
 * it comes back into the scheduler, or sysmon. A G whose P was taken is <em>adrift</em>. It runs
 * on, and queues for a P at its next check, park or return from a system call.
 *
 * <h2>No wake-up of a G is lost</h2>
 *
 * <p>A Java wait has up to three wakers: the event, a time-out and an interrupt. Each publishes its
 * reason and then tries to move the G from waiting to runnable; the one that wins that CAS queues
 * it. The parking side saves the stack, publishes the waiting state, and then looks for a reason
 * that came early. Both sides write and then read, so one sees the other.
 *
 * <h2>Gs without a P</h2>
 *
 * <p>A <em>detached</em> G is never queued. It names its M in {@code sleepsOn} before it publishes
 * its wait, and sleeps until that field is clear. Whoever wins the CAS that ends the wait clears it
 * and wakes the M, instead of queueing the G. The time-out is the M's own, which then races with
 * the other wakers in the same way. A detached G that does join a queue, because the world is
 * stopping or the JVM has taken it off its M, gets a P like any other and sheds it later.
 *
 * <h2>No wake-up of an M is lost</h2>
 *
 * <p>A producer publishes work, then reads the count of spinning Ms, and wakes one only if there is
 * none. A spinner that gives up lowers the count, then reads every queue again. A spinner that
 * finds work wakes its replacement. A producer that finds no idle P sets {@code needSpinning},
 * which makes the next M that is about to idle its P spin instead.
 *
 * <h2>Many cores</h2>
 *
 * <p>A P that has work of its own writes nothing that all Ps share as it spawns, switches, sets a
 * timer or waits for a descriptor, apart from taking a batch of ids or of free Gs.
 *
 * <h2>Rules for code in this package</h2>
 *
 * <p>It runs on a G's stack, possibly a nearly full one, between {@link gmp.runtime.Platform#enter}
 * and {@link gmp.runtime.Platform#leave}. It takes only its own monitors, and neither blocks nor
 * wakes a thread under one. They nest in two places: {@code GPool}'s is held around a global
 * queue's, and a removed P's {@code TimerHeap} around a survivor's. The exception is the monitor
 * with which {@code World} takes turns, which is held throughout a stop.
 *
 * <p>The code links no lambda and no {@code VarHandle}, though it calls the static fences: linking
 * runs JDK code that takes locks, which is why atomic fields use field updaters. Accessors say
 * their ordering as JCTools' do: {@code lv} is a volatile load and {@code so} a release store.
 */
@NullMarked
package gmp.runtime;

import org.jspecify.annotations.NullMarked;
