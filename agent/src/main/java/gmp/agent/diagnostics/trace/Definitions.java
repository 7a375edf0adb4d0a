package gmp.agent.diagnostics.trace;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the stacks, or the places, that events refer to. Each is defined in an event when it is
 * new, and the ones used lately are defined again for a trace that begins later.
 */
final class Definitions {
  private static final int LONGEST_TEXT = 8000;
  private static final int MOST_CHARS = 1 << 20;

  /** One definition. */
  static final class Entry {
    final long id;

    /** Whether a trace that begins now would lack it. */
    volatile boolean forgotten;

    private Entry(long id) {
      this.id = id;
    }
  }

  private final Buffers buffers;
  private final int type;
  private final Map<Meaning, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long lastId;
  private int chars;

  /** Each definition is an event of this type. */
  Definitions(Buffers buffers, int type) {
    this.buffers = buffers;
    this.type = type;
  }

  /** The entry for a text and the two numbers that follow its id. */
  synchronized Entry define(String text, int first, int second) {
    Meaning meaning = new Meaning(text, first, second);
    Entry entry = entries.get(meaning);
    if (entry == null) {
      entry = new Entry(++lastId);
      buffers.record(Buffers.NO_P, type, entry.id, first, second, 0, 0, meaning.encode());
      entries.put(meaning, entry);
      chars += text.length();
      for (Iterator<Map.Entry<Meaning, Entry>> all = entries.entrySet().iterator();
          chars > MOST_CHARS; ) {
        Map.Entry<Meaning, Entry> oldest = all.next();
        chars -= oldest.getKey().text.length();
        oldest.getValue().forgotten = true;
        all.remove();
      }
    }
    return entry;
  }

  /** Adds every definition to the blocks that open a trace. */
  synchronized void addTo(List<Block> opening, long time) {
    for (Map.Entry<Meaning, Entry> each : entries.entrySet()) {
      Meaning meaning = each.getKey();
      opening.add(
          Block.of(
              time, type, each.getValue().id, meaning.first, meaning.second, meaning.encode()));
    }
  }

  /** The methods that a record is given would load the JDK's method handles into the program. */
  private record Meaning(String text, int first, int second) {
    byte[] encode() {
      return Tracer.encode(text, LONGEST_TEXT);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Meaning that
          && first == that.first
          && second == that.second
          && text.equals(that.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }
}
