package gmp.agent.cli.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.sampling.Profile;
import gmp.agent.diagnostics.sampling.Profile.Place;
import java.util.Map;
import java.util.TreeMap;

/** Collapsed stacks: lines of {@code STATE;outermost;...;innermost MILLISECONDS}. */
public final class Collapsed {
  private Collapsed() {}

  /** The file's content. A line that would round to nothing is left out. */
  public static byte[] of(Profile profile) {
    Map<String, Long> nanos = new TreeMap<>();
    for (Place place : profile.nanos().keys()) {
      StringBuilder line = new StringBuilder(place.activity().label());
      for (int i = place.stack().size() - 1; i >= 0; i--) {
        // Kotlin's methods may have spaces, and a file's name may have anything.
        line.append(';')
            .append(place.stack().get(i).describe().replace(';', '_').replace(' ', '_'));
      }
      line.append(place.stack().isEmpty() ? ";(starting)" : "");
      nanos.merge(line.toString(), profile.nanos().of(place), Long::sum);
    }
    StringBuilder out = new StringBuilder();
    nanos.forEach(
        (line, time) -> {
          long millis = Math.round((double) time / 1e6);
          out.append(millis == 0 ? "" : line + " " + millis + "\n");
        });
    return out.toString().getBytes(UTF_8);
  }
}
