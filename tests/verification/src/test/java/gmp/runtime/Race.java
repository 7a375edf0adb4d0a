package gmp.runtime;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * One protocol's sides, played on the real classes. A new instance is the state before the race.
 * Lincheck explores its interleavings, and jcstress runs the same class on the real hardware.
 */
public interface Race {
  /** How every forbidden outcome begins. */
  String FAULT = "FAULT ";

  /** The outcomes of every race, as jcstress reads them. */
  @Outcome(id = "ok .*", expect = ACCEPTABLE, desc = "The protocol held.")
  @Outcome(expect = FORBIDDEN, desc = "The protocol broke.")
  final class Outcomes {}

  void first();

  void second();

  /** A side that only the model checker plays, since jcstress needs a CPU for each. */
  default void third() {}

  /** Names the outcome, once every side has ended. */
  void judge(L_Result result);

  /** The outcome of a race in which something must have happened exactly once. */
  static String once(int times, String how) {
    return times == 1 ? "ok " + how : times == 0 ? FAULT + "lost" : FAULT + "doubled";
  }
}
