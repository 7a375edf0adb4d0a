package gmp.agent.cli.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.sampling.Profile;
import gmp.agent.diagnostics.sampling.Profile.Frame;
import gmp.agent.diagnostics.sampling.Profile.Place;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import one.convert.Arguments;
import one.convert.CallStack;
import one.convert.FlameGraph;

/**
 * A page that works offline, with async-profiler's flame graph. Its roots are the states, and a
 * contended one has its locks beneath it. {@code flame.js} adds the choice of states, and findings.
 */
public final class FlamePage {
  // The library's kinds of frame, which it shows by colour alone. The script has the legend.
  private static final byte STATE = one.convert.Frame.TYPE_KERNEL;
  private static final byte LOCK = one.convert.Frame.TYPE_NATIVE;
  private static final byte PROGRAM = one.convert.Frame.TYPE_JIT_COMPILED;
  private static final byte JDK = one.convert.Frame.TYPE_CPP;

  /** A root beside the states, with the holders' stacks as wide as the waits that they caused. */
  private static final String HOLDERS = "holders";

  /** The graph fixes its width before the findings have made the page long. */
  private static final String ROOM_TO_SCROLL = "html {overflow-y: scroll}";

  private static final long NANOS_A_UNIT = 1000;

  private FlamePage() {}

  /** The file's content. */
  public static byte[] of(Profile profile, String title) throws IOException {
    Arguments settings = new Arguments();
    settings.title = "gmp profile of " + title;
    settings.inverted = true;
    settings.output = "html";
    FlameGraph graph = new FlameGraph(settings);
    for (Place place : profile.nanos().keys()) {
      long micros = Math.max(1, profile.nanos().of(place) / NANOS_A_UNIT);
      graph.addSample(path(place.activity().label(), place.lock(), place.stack()), micros);
      if (!place.holderStack().isEmpty()) {
        graph.addSample(path(HOLDERS, place.lock(), place.holderStack()), micros);
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    graph.dump(new PrintStream(bytes, false, UTF_8));
    String page = bytes.toString(UTF_8);
    int names = indexOf(page, "const cpool = [");
    int end = page.lastIndexOf("</script>");
    String findings = Highlights.of(profile, title).replace("&", "&amp;").replace("<", "&lt;");
    // The library would let a frame's name close the script that it is in.
    return (page.substring(0, names).replace("<style>", "<style>" + ROOM_TO_SCROLL)
            + page.substring(names, end).replace("<", "\\x3c")
            + "</script>\n<pre id='findings'>"
            + findings
            + "</pre>\n<script>\n"
            + script()
            + page.substring(end))
        .getBytes(UTF_8);
  }

  private static CallStack path(String root, String lock, List<Frame> stack) {
    CallStack path = new CallStack();
    path.push(root, STATE);
    if (!lock.isEmpty()) {
      path.push(lock.replace("java.util.concurrent.locks.", ""), LOCK);
    }
    for (int i = stack.size() - 1; i >= 0; i--) {
      path.push(withoutPackage(stack.get(i)), stack.get(i).inProgram() ? PROGRAM : JDK);
    }
    return path;
  }

  /** A narrow box shows only the start of its label, and the package would fill that. */
  private static String withoutPackage(Frame frame) {
    int endOfClass = frame.method().lastIndexOf('.');
    return frame.describe().substring(frame.method().lastIndexOf('.', endOfClass - 1) + 1);
  }

  private static int indexOf(String page, String mark) throws IOException {
    int index = page.indexOf(mark);
    if (index < 0) {
      throw new IOException("the flame graph's page has no '" + mark + "'");
    }
    return index;
  }

  private static String script() throws IOException {
    try (InputStream in = FlamePage.class.getResourceAsStream("flame.js")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    }
  }
}
