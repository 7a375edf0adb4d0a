package gmp.agent.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class OptionsFuzzTest {
  private static final String[] PIECES = {
    "on",
    "off",
    "all",
    "threads",
    "free",
    "0",
    "1",
    "7",
    "1024",
    "99999999999999999999",
    "-",
    "+",
    ".",
    "us",
    "ms",
    "s",
    "=",
    ",",
    ":",
    ";",
    " ",
    "\"",
    "'",
    "*",
    "%p",
    "|",
    "\n",
    "\0",
    "\u0130",
    "\u2028"
  };

  @Test
  void anyTextGivesSoundOptionsOrOneLine() {
    Random random = new Random(1);
    List<Option> options = List.copyOf(EnumSet.complementOf(EnumSet.of(Option.HELP)));
    int accepted = 0;
    for (int round = 0; round < 20_000; round++) {
      StringBuilder args = new StringBuilder("help"); // Keeps random paths off the file system.
      for (int items = 1 + random.nextInt(2); items > 0; items--) {
        Option option = options.get(random.nextInt(options.size()));
        args.append(',').append(option.key).append('=');
        for (int pieces = random.nextInt(4); pieces > 0; pieces--) {
          args.append(PIECES[random.nextInt(PIECES.length)]);
        }
      }
      if (random.nextInt(4) == 0) {
        args.setCharAt(5 + random.nextInt(args.length() - 5), (char) random.nextInt(0x3000));
      }
      try {
        Options parsed = Options.parse(args.toString(), Map.of());
        int procs = parsed.procs().orElse(1);
        assertTrue(procs >= 1 && procs <= 1024 && parsed.maxThreads() >= 1, args::toString);
        assertTrue(parsed.sliceNanos() > 0 && parsed.schedtraceNanos() >= 0, args::toString);
        assertTrue(parsed.preempt() != null && parsed.engine() != null, args::toString);
        accepted++;
      } catch (OptionException e) {
        assertTrue(e.getMessage().matches("[^\\p{Cc}\\p{Zl}\\p{Zp}]{20,700}"), e::getMessage);
      }
    }
    assertTrue(accepted > 1000, "accepted " + accepted);
  }

  @Test
  void globsAgreeWithRegularExpressions() {
    Random random = new Random(2);
    for (int round = 0; round < 20_000; round++) {
      String glob = word(random, "ab*?", 1);
      String name = word(random, "ab*", 0);
      boolean expected = name.matches(glob.replace('?', '.').replace("*", ".*"));
      assertEquals(expected, Globs.NONE.plus(glob).matches(name), glob + " on " + name);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void manyStarsDoNotExplode() {
    assertFalse(Globs.NONE.plus("*a".repeat(50) + "b").matches("a".repeat(100_000)));
  }

  private static String word(Random random, String letters, int shortest) {
    StringBuilder word = new StringBuilder();
    for (int left = shortest + random.nextInt(7); left > 0; left--) {
      word.append(letters.charAt(random.nextInt(letters.length())));
    }
    return word.toString();
  }
}
