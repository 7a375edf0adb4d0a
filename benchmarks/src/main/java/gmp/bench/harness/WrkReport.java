package gmp.bench.harness;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The figures in the output of {@code wrk --latency}. Errors are of sockets and of statuses. */
record WrkReport(long requests, double requestsPerSecond, double p99Millis, long errors) {
  private static final Pattern ERROR_COUNT =
      Pattern.compile("(?:connect|read|write|timeout|3xx responses:) (\\d+)");

  static WrkReport parse(String text) {
    Matcher p99 = find("(?m)^\\s*99%\\s+([\\d.]+)(us|ms|s|m)\\b", text);
    double millisPerUnit =
        switch (p99.group(2)) {
          case "us" -> 0.001;
          case "ms" -> 1;
          case "s" -> 1_000;
          default -> 60_000;
        };
    return new WrkReport(
        Long.parseLong(find("(\\d+) requests in", text).group(1)),
        Double.parseDouble(find("Requests/sec:\\s+([\\d.]+)", text).group(1)),
        Double.parseDouble(p99.group(1)) * millisPerUnit,
        ERROR_COUNT.matcher(text).results().mapToLong(m -> Long.parseLong(m.group(1))).sum());
  }

  private static Matcher find(String regex, String text) {
    Matcher matcher = Pattern.compile(regex).matcher(text);
    if (!matcher.find()) {
      throw new IllegalArgumentException("not a report from wrk: " + text.strip());
    }
    return matcher;
  }
}
