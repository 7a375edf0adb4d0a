package gmp.agent.diagnostics.sampling;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.sight.Activity;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where threads spent their time. The agent sends it in parts, which the command adds up. */
public final class Profile {
  /** A line is negative or zero if it is not known. */
  public record Frame(String method, String file, int line, boolean inProgram) {
    /** Such as {@code com.acme.Worker.run(Worker.java:12)}. */
    public String describe() {
      return method + "(" + file + (line > 0 ? ":" + line : "") + ")";
    }
  }

  /**
   * What some threads were doing. Stacks are innermost first.
   *
   * @param threads the name of a running thread, and the pattern of the names of others
   * @param lock what they wait for, if the activity is contention; else empty
   * @param holder the pattern of its holder's name
   * @param holderStack empty if no holder was seen
   */
  public record Place(
      Activity activity,
      String threads,
      List<Frame> stack,
      String lock,
      String holder,
      List<Frame> holderStack) {}

  private final Tally<Place> nanos = new Tally<>();
  private long coveredNanos;
  private long rounds;
  private String deadlocks = "";

  /** The time in each place, summed over threads. */
  public Tally<Place> nanos() {
    return nanos;
  }

  /** The length of the profile by the wall clock. */
  public long coveredNanos() {
    return coveredNanos;
  }

  /** How many times the threads were looked at. */
  public long rounds() {
    return rounds;
  }

  /** The dump's sections for the deadlocks at the end of the profile. */
  public String deadlocks() {
    return deadlocks;
  }

  void cover(long moreNanos, long moreRounds) {
    coveredNanos += moreNanos;
    rounds += moreRounds;
  }

  void setDeadlocks(String text) {
    deadlocks = text;
  }

  /** Each frame is written once, where it first comes, and by its number from then on. */
  byte[] encode() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeLong(coveredNanos);
    out.writeLong(rounds);
    write(out, deadlocks);
    Map<Frame, Integer> numbers = new HashMap<>();
    for (Place place : nanos.keys()) {
      write(out, place.activity.name());
      write(out, place.threads);
      write(out, place.stack, numbers);
      write(out, place.lock);
      write(out, place.holder);
      write(out, place.holderStack, numbers);
      out.writeLong(nanos.of(place));
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, List<Frame> stack, Map<Frame, Integer> numbers)
      throws IOException {
    out.writeInt(stack.size());
    for (Frame frame : stack) {
      Integer number = numbers.putIfAbsent(frame, numbers.size());
      out.writeInt(number == null ? -1 : number);
      if (number == null) {
        write(out, frame.method);
        write(out, frame.file);
        out.writeInt(frame.line);
        out.writeBoolean(frame.inProgram);
      }
    }
  }

  private static void write(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** Adds a part that the agent has sent. */
  public void add(byte[] part) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(part));
    cover(in.readLong(), in.readLong());
    deadlocks += text(in);
    List<Frame> known = new ArrayList<>();
    while (in.available() > 0) {
      Activity activity = Activity.valueOf(text(in));
      nanos.add(
          new Place(activity, text(in), stack(in, known), text(in), text(in), stack(in, known)),
          in.readLong());
    }
  }

  private static List<Frame> stack(DataInputStream in, List<Frame> known) throws IOException {
    List<Frame> stack = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      int number = in.readInt();
      if (number < 0) {
        number = known.size();
        known.add(new Frame(text(in), text(in), in.readInt(), in.readBoolean()));
      }
      stack.add(known.get(number));
    }
    return stack;
  }

  private static String text(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), UTF_8);
  }
}
