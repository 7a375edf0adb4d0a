package gmp.bench.workload;

import java.time.Duration;

/** Runs one {@link Program}: {@code Driver CLASS SIZE WARM_UP_MS MEASURE_MS}. */
public final class Driver {
  private Driver() {}

  public static void main(String[] args) throws ReflectiveOperationException, InterruptedException {
    Program program =
        Class.forName(Driver.class.getPackageName() + "." + args[0])
            .asSubclass(Program.class)
            .getDeclaredConstructor()
            .newInstance();
    Program.Plan plan =
        new Program.Plan(
            Integer.parseInt(args[1]),
            Duration.ofMillis(Long.parseLong(args[2])),
            Duration.ofMillis(Long.parseLong(args[3])));
    if (Boolean.getBoolean(Competition.PROPERTY)) {
      Competition.hold();
    }
    // Starting and waking virtual threads from a platform thread would put them at a disadvantage.
    Threads.start(() -> program.run(plan)).join();
    System.exit(0);
  }
}
