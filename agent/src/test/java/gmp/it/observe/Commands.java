package gmp.it.observe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs {@code java -jar gmp.jar}, and checks text. */
final class Commands {
  private Commands() {}

  static Outcome gmp(Object... args) {
    return command(args).run();
  }

  static Fork command(Object... args) {
    Fork fork = Fork.java().jvm("-XX:TieredStopAtLevel=1").args("-jar", Fork.agentJar().toString());
    for (Object arg : args) {
      fork.args(arg.toString());
    }
    return fork;
  }

  /** Checks that the command failed with one line, and so with no stack trace. */
  static void assertRefused(Outcome outcome, int status, String pattern) {
    outcome.assertStatus(status);
    assertEquals(1, outcome.err().lines().count(), outcome::toString);
    find(outcome.err(), "^gmp: .*" + pattern);
  }

  /** The first match, in which {@code ^} and {@code $} mean the ends of lines. */
  @CanIgnoreReturnValue
  static Matcher find(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern, Pattern.MULTILINE).matcher(text);
    assertTrue(matcher.find(), () -> "no " + pattern + " in\n" + text);
    return matcher;
  }
}
