package gmp.agent.engine;

import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Privileged;
import gmp.runtime.Config;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** The default number of Ps. */
final class UsableCpus extends Privileged<Boolean> {
  private static final String AFFINITY_ROW = "\nCpus_allowed_list:";

  /** Whether the user has told the JVM how many CPUs it has. */
  private static final boolean STATED = isStated();

  private UsableCpus() {}

  /**
   * The JVM's count, except that a container's limit of one CPU gives two, as in Go. Such a limit
   * rations time, and still lets a request run beside a busy thread.
   */
  static int count() {
    int cpus = Runtime.getRuntime().availableProcessors();
    return cpus == 1 && !STATED && new UsableCpus().call() ? 2 : Math.min(cpus, Config.MAX_PROCS);
  }

  /** Whether Linux may run the process on several CPUs. */
  @Override
  public Boolean run() {
    try (InputStream in = new FileInputStream("/proc/self/status")) {
      String status = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      int row = status.indexOf(AFFINITY_ROW);
      String cpus = row < 0 ? "" : status.substring(row, status.indexOf('\n', row + 1));
      return cpus.indexOf('-') >= 0 || cpus.indexOf(',') >= 0;
    } catch (IOException notLinux) {
      return false;
    }
  }

  private static boolean isStated() {
    for (String argument : Internals.jvmArguments()) {
      if (argument.startsWith("-XX:ActiveProcessorCount=")) {
        return true;
      }
    }
    return false;
  }
}
