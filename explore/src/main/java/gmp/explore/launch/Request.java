package gmp.explore.launch;

import gmp.explore.search.Sampling;
import gmp.explore.search.Token;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code explore}.
 *
 * @param nanos how long to search, or {@link #UNLIMITED}
 * @param schedules how many schedules to run, or {@link #UNLIMITED}
 */
public record Request(
    long nanos,
    long schedules,
    long seed,
    Sampling sampling,
    @Nullable Token replay,
    @Nullable Path html) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final long DEFAULT_SECONDS = 10;
  private static final long MOST_SECONDS = 100_000_000;
  private static final List<String> NAMES =
      List.of("--seconds", "--schedules", "--seed", "--strategy", "--replay", "--html");

  /**
   * Reads the arguments before {@code --}.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Request parse(List<String> arguments) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < arguments.size(); i += 2) {
      String name = arguments.get(i);
      if (!NAMES.contains(name)) {
        throw new IllegalArgumentException("there is no option '" + name + "'");
      } else if (i + 1 == arguments.size()) {
        throw new IllegalArgumentException(name + " needs a value");
      } else if (given.put(name, arguments.get(i + 1)) != null) {
        throw new IllegalArgumentException(name + " is given twice");
      }
    }
    String seconds = given.get("--seconds");
    String schedules = given.get("--schedules");
    String replay = given.get("--replay");
    String html = given.get("--html");
    long byDefault = schedules == null ? TimeUnit.SECONDS.toNanos(DEFAULT_SECONDS) : UNLIMITED;
    return new Request(
        seconds == null ? byDefault : nanos(seconds),
        schedules == null ? UNLIMITED : whole("--schedules", schedules, 1),
        whole("--seed", given.getOrDefault("--seed", "0"), Long.MIN_VALUE),
        sampling(given.getOrDefault("--strategy", "mixed")),
        replay == null ? null : token(replay),
        html == null ? null : file(html));
  }

  private static long nanos(String text) {
    if (text.matches("\\d{1,9}(\\.\\d{1,9})?")) {
      long nanos = new BigDecimal(text).movePointRight(9).longValue();
      if (nanos > 0) {
        return Math.min(nanos, TimeUnit.SECONDS.toNanos(MOST_SECONDS));
      }
    }
    throw new IllegalArgumentException("--seconds needs a number above 0, not '" + text + "'");
  }

  private static long whole(String name, String text, long least) {
    String problem =
        name + " needs a whole number" + (least == 1 ? " above 0" : "") + ", not '" + text + "'";
    try {
      long number = Long.parseLong(text);
      if (number < least) {
        throw new IllegalArgumentException(problem);
      }
      return number;
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  private static Sampling sampling(String text) {
    try {
      return Sampling.valueOf(text.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "--strategy needs mixed, random, pct or pos, not '" + text + "'", e);
    }
  }

  private static Token token(String text) {
    try {
      return Token.parse(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "--replay needs a whole token, as this version of explore printed it", e);
    }
  }

  private static Path file(String text) {
    try {
      Path file = Path.of(text).toAbsolutePath();
      Path folder = file.getParent();
      if (folder != null
          && Files.isDirectory(folder)
          && !Files.isDirectory(file)
          && Files.isWritable(Files.exists(file) ? file : folder)) {
        return file;
      }
    } catch (InvalidPathException e) {
      // It is reported like any other name that cannot be written.
    }
    throw new IllegalArgumentException("--html cannot write '" + text + "'");
  }
}
