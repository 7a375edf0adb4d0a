/**
 * Go's runtime API: {@linkplain gmp.Gmp goroutines and the scheduler's controls}, {@link gmp.Chan},
 * {@link gmp.Select}, {@link gmp.WaitGroup} and {@link gmp.Mutex}.
 *
 * <pre>{@code
 * Chan<Integer> squares = new Chan<>(0);
 * Gmp.go(() -> {
 *   for (int i = 1; i <= 3; i++) {
 *     squares.send(i * i);
 *   }
 *   squares.close();
 * });
 * for (int square : squares) {
 *   System.out.println(square);
 * }
 * }</pre>
 *
 * <p>Any thread may use these types: a goroutine, a thread that the agent has converted, or an OS
 * thread. Without {@code -javaagent:gmp.jar} they work on the JDK's own threads, and only the
 * scheduler's controls fail.
 *
 * <h2>Interrupts</h2>
 *
 * <p>An interrupt ends a wait in a channel, a select or a wait group with a {@link
 * java.util.concurrent.CancellationException}. The operation has then had no effect, and the
 * thread's interrupt status is still set. An operation that need not wait ignores the status, and
 * so does {@link gmp.Mutex#lock}.
 *
 * <h2>Memory consistency</h2>
 *
 * <p>As in Go, each of these <i>happens before</i> the other: {@code go} and the goroutine's first
 * action; a send and the return of its receive; a receive from an unbuffered channel and the return
 * of its send; a close and a receive that reports it; {@code done} and the return of the {@code
 * await} that it releases; {@code unlock} and the next {@code lock}.
 */
@NullMarked
package gmp;

import org.jspecify.annotations.NullMarked;
