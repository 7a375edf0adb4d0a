package gmp.explore.search;

import gmp.explore.control.Deviation;
import gmp.explore.control.G;
import gmp.explore.control.Mixer;
import gmp.explore.control.Rules;
import gmp.explore.control.Schedule;
import gmp.explore.control.Strategy;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs a program under one schedule at a time, and hides its output unless told to show it. */
public final class Runner {
  private static final int WARM_UPS = 50;

  private final Runnable main;
  private final Gate out;
  private final Gate err;

  /** The program's output, when it is shown, goes to {@code out} and {@code err}. */
  public Runner(Runnable main, PrintStream out, PrintStream err) {
    this.main = main;
    this.out = new Gate(out);
    this.err = new Gate(err);
  }

  Trial run(Rules rules, Strategy strategy, long realDeadline, boolean shown) {
    return run(new Schedule(rules, strategy, realDeadline), shown);
  }

  Trial rerun(Rules rules, List<Deviation> deviations, long realDeadline) {
    return run(rules, new Script(deviations), realDeadline, false);
  }

  /** Runs a token's schedule, with its output shown and with an observer of its turns. */
  public Trial replay(Token token, long realDeadline, Function<Schedule, Consumer<G>> observer) {
    if (token.warm()) {
      warmUp(token, realDeadline);
    }
    Schedule schedule = new Schedule(token.rules(), new Script(token.deviations()), realDeadline);
    schedule.observe(observer.apply(schedule));
    return run(schedule, true);
  }

  private void warmUp(Token token, long realDeadline) {
    for (int i = 0; i < WARM_UPS; i++) {
      if (rerun(token.rules(), token.deviations(), realDeadline).schedule().trace()
          == token.trace()) {
        return;
      }
      run(token.rules(), new RandomWalk(new Mixer(i)), realDeadline, false);
    }
  }

  private Trial run(Schedule schedule, boolean shown) {
    System.setOut(out.open(shown));
    System.setErr(err.open(shown));
    try {
      return new Trial(schedule, schedule.run(main));
    } finally {
      out.shut();
      err.shut();
    }
  }

  /** Every schedule's stream ends here, since a logger in the JDK may keep the first one. */
  private static final class Gate extends OutputStream {
    private final PrintStream target;
    private boolean shown;
    private boolean midLine;

    Gate(PrintStream target) {
      this.target = target;
    }

    PrintStream open(boolean shown) {
      this.shown = shown;
      return new PrintStream(this, true);
    }

    void shut() {
      if (midLine) {
        write('\n');
      }
      shown = false;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (shown && length > 0) {
        target.write(bytes, offset, length);
        target.flush();
        midLine = bytes[offset + length - 1] != '\n';
      }
    }
  }
}
