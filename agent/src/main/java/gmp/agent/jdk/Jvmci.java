package gmp.agent.jdk;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The JVM's interface to Graal, which compiles the whole program or else Truffle's part of it. */
public final class Jvmci {
  private static final String MAIN_FLAG = "EnableJVMCI";

  /** Each of the others turns the first on. */
  private static final List<String> FLAGS =
      List.of(MAIN_FLAG, "EnableJVMCIProduct", "UseJVMCICompiler", "UseGraalJIT");

  private Jvmci() {}

  /** Whether it is on. The options that GraalVM builds in are listed with the command line's. */
  public static boolean isEnabled() {
    Map<String, Boolean> given = new HashMap<>();
    for (String argument : Internals.jvmArguments()) {
      // A flags file has no prefix.
      String flag = argument.startsWith("-XX:") ? argument.substring("-XX:".length()) : argument;
      if (!flag.isEmpty() && FLAGS.contains(flag.substring(1))) {
        given.put(flag.substring(1), flag.startsWith("+"));
      }
    }
    return given.getOrDefault(MAIN_FLAG, given.containsValue(true));
  }
}
