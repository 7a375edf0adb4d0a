package gmp.agent.cli.profile;

import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sampling.Profile;
import gmp.agent.diagnostics.sampling.Profile.Frame;
import gmp.agent.diagnostics.sampling.Profile.Place;
import gmp.agent.diagnostics.sight.Activity;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** What a profile shows at a glance: the time by state, the contended locks, and who ran where. */
public final class Highlights {
  private static final int MOST_FINDINGS = 5;
  private static final int MOST_LINES = 2;
  private static final int HOLDER_FRAMES = 4;
  private static final String INDENT = " ".repeat(13);

  private final Profile profile;
  private final Tally<Place> nanos;
  private final StringBuilder out = new StringBuilder();

  private Highlights(Profile profile) {
    this.profile = profile;
    nanos = profile.nanos();
  }

  /** The text, ending in a line break. */
  public static String of(Profile profile, String title) {
    Highlights highlights = new Highlights(profile);
    highlights.states(title);
    highlights.section(
        "Where threads waited for locks and monitors",
        place -> place.activity().isContention(),
        Place::lock,
        highlights::lock);
    highlights.section(
        "Where threads ran",
        place -> place.activity() == Activity.RUNNING,
        place -> line(place.stack()),
        highlights::code);
    highlights.section(
        "Where else they waited, apart from idle workers",
        place ->
            !place.activity().isContention()
                && place.activity() != Activity.RUNNING
                && place.activity() != Activity.IDLE,
        place -> place.activity().label() + " at " + line(place.stack()),
        highlights::code);
    return highlights.out.toString();
  }

  private void states(String title) {
    Tally<Activity> states = sum(nanos.keys(), Place::activity);
    out.append("Profile of ").append(title).append(": ");
    out.append(Words.duration(profile.coveredNanos())).append(", ").append(profile.rounds());
    out.append(" samples. Times are summed over threads.\n");
    for (Activity activity : Activity.values()) {
      if (states.of(activity) > 0) {
        double threads = (double) states.of(activity) / (double) profile.coveredNanos();
        heading(
            states.of(activity),
            String.format(Locale.ROOT, "%-8s %8.1f threads", activity.label(), threads));
      }
    }
    if (!profile.deadlocks().isEmpty()) {
      out.append('\n').append(profile.deadlocks().stripTrailing()).append('\n');
    }
  }

  private void section(
      String title,
      Predicate<Place> wanted,
      Function<Place, String> subject,
      Consumer<List<Place>> details) {
    List<Place> places = nanos.keys().stream().filter(wanted).toList();
    Tally<String> subjects = sum(places, subject);
    out.append(places.isEmpty() ? "" : "\n" + title + "\n");
    for (String each : subjects.largest(MOST_FINDINGS)) {
      heading(subjects.of(each), each);
      details.accept(places.stream().filter(place -> subject.apply(place).equals(each)).toList());
    }
  }

  private void lock(List<Place> places) {
    Tally<String> lines = sum(places, place -> line(place.stack()));
    for (String line : lines.largest(MOST_LINES)) {
      List<Place> here = places.stream().filter(place -> line(place.stack()).equals(line)).toList();
      out.append(INDENT).append(who(here, Place::threads)).append(" waited at ").append(line);
      out.append(lines.keys().size() > 1 ? share(lines.of(line), lines.total()) : "").append('\n');
    }
    List<Place> held = places.stream().filter(place -> !place.holderStack().isEmpty()).toList();
    Tally<String> holding = sum(held, place -> line(place.holderStack()));
    for (String line : holding.largest(MOST_LINES)) {
      if (holding.of(line) * 10 >= holding.total()) {
        List<Place> here = held.stream().filter(at -> line(at.holderStack()).equals(line)).toList();
        out.append(INDENT).append("held by ").append(who(here, Place::holder));
        out.append(share(holding.of(line), lines.total())).append('\n');
        List<Frame> stack = sum(here, Place::holderStack).first();
        int from = Math.max(0, indexOfLine(stack) - 1);
        for (Frame frame : stack.subList(from, Math.min(stack.size(), from + HOLDER_FRAMES))) {
          out.append(INDENT).append("    at ").append(frame.describe()).append('\n');
        }
      }
    }
  }

  private void code(List<Place> places) {
    String callee = sum(places, place -> callee(place.stack())).first();
    out.append(INDENT).append(who(places, Place::threads)).append(callee).append('\n');
  }

  private String who(List<Place> places, Function<Place, String> name) {
    Tally<String> names = sum(places, name);
    int others = names.keys().size() - 1;
    return Words.names(names.first()) + (others == 0 ? "" : " and " + others + " more");
  }

  private void heading(long time, String text) {
    out.append(String.format(Locale.ROOT, "%9s  %s\n", Words.duration(time), text));
  }

  private static String share(long part, long whole) {
    return " (" + Math.round(100.0 * (double) part / (double) whole) + "% of the wait)";
  }

  private <K> Tally<K> sum(Collection<Place> places, Function<Place, K> key) {
    Tally<K> sums = new Tally<>();
    places.forEach(place -> sums.add(key.apply(place), nanos.of(place)));
    return sums;
  }

  /** The program's innermost line. */
  private static String line(List<Frame> stack) {
    return stack.isEmpty() ? "its start" : stack.get(indexOfLine(stack)).describe();
  }

  private static String callee(List<Frame> stack) {
    int line = indexOfLine(stack);
    return line == 0 ? "" : ", in " + stack.get(line - 1).method();
  }

  private static int indexOfLine(List<Frame> stack) {
    for (int i = 0; i < stack.size(); i++) {
      if (stack.get(i).inProgram()) {
        return i;
      }
    }
    return 0;
  }
}
