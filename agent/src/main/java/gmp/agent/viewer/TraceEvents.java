package gmp.agent.viewer;

import gmp.agent.viewer.Routine.State;
import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Set;

/**
 * Writes the Trace Event format, which Perfetto opens. Each P is a thread of one process, and a G
 * without a P is shown on its M, in a second.
 */
final class TraceEvents implements Timeline {
  private static final int PS = 1;
  private static final int MS = 2;

  /** Beyond the number of any lane that is likely. */
  private static final int COLLECTOR = 1 << 30;

  private static final int FLUSH_AT = 1 << 16;
  private static final String[] COUNTERS = {"runnable Gs", "Gs in system calls", "global queue"};

  private final Writer out;
  private final StringBuilder text = new StringBuilder();
  private final Set<Integer> namedLanes = new HashSet<>();
  private long flows;

  TraceEvents(Writer out) {
    this.out = out;
    text.append("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n");
    name("process_name", PS, 0, "Ps");
    name("process_name", MS, 0, "Ms without a P");
  }

  @Override
  public void slice(Routine g, long end, String ending) throws IOException {
    boolean syscall = g.state == State.SYSCALL;
    String doing = g.heldOnM ? " (" + g.reason + ")" : syscall ? " (system call)" : "";
    String name = ("G" + g.id + " " + g.name).strip() + doing;
    open('X', name, g.since, g.p, g.m);
    micros(text.append(",\"dur\":"), end - g.since);
    text.append(",\"cat\":\"").append(g.heldOnM ? "blocked" : syscall ? "syscall" : "running");
    text.append("\",\"args\":{\"g\":").append(g.id).append(",\"m\":").append(g.m);
    text.append(",\"runnableNs\":").append(g.since - g.readyAt);
    text.append(",\"then\":").append(Json.string(ending)).append("}},\n");
    if (g.waker != null) {
      flows++;
      open('s', "wake-up", g.readyAt, g.wakerP, g.wakerM);
      text.append(",\"cat\":\"wake\",\"id\":").append(flows).append("},\n");
      open('f', "wake-up", g.since, g.p, g.m);
      text.append(",\"cat\":\"wake\",\"bp\":\"e\",\"id\":").append(flows).append("},\n");
    }
  }

  @Override
  public void mark(long time, Mark mark, int p, int m, String detail) throws IOException {
    boolean global = p == Routine.NONE && m == Routine.NONE;
    open('i', mark.label, time, global ? 0 : p, m);
    text.append(",\"s\":\"").append(global ? 'g' : 't');
    text.append("\",\"args\":{\"detail\":").append(Json.string(detail)).append("}},\n");
  }

  @Override
  public void sample(long time, int counter, long value) throws IOException {
    String name =
        counter < LOCAL_QUEUE ? COUNTERS[counter] : "P" + (counter - LOCAL_QUEUE) + " queue";
    open('C', name, time, 0, 0);
    text.append(",\"args\":{\"count\":").append(value).append("}},\n");
  }

  @Override
  public void finish(Run run) throws IOException {
    if (!run.pauses.isEmpty()) {
      name("process_name", COLLECTOR, 0, "GC pauses");
    }
    for (Run.Pause pause : run.pauses) {
      text.append("{\"ph\":\"X\",\"cat\":\"gc\",\"name\":").append(Json.string(pause.collector()));
      text.append(",\"pid\":").append(COLLECTOR).append(",\"tid\":").append(COLLECTOR + 1);
      micros(text.append(",\"ts\":"), pause.began());
      micros(text.append(",\"dur\":"), pause.nanos());
      text.append("},\n");
    }
    text.setLength(text.length() - ",\n".length());
    out.append(text).append("\n]}\n");
  }

  /** Begins an event. The text always ends with a whole one, which {@link #finish} relies on. */
  private void open(char phase, String name, long time, int p, int m) throws IOException {
    if (text.length() > FLUSH_AT) {
      out.append(text);
      text.setLength(0);
    }
    // Perfetto takes thread 0 for the idle task, and a thread with its process's id for the main
    // one.
    int pid = p == Routine.NONE ? MS : PS;
    int tid = MS + 1 + (p == Routine.NONE ? 2 * m + 1 : 2 * p);
    if (namedLanes.add(tid)) {
      name("thread_name", pid, tid, p == Routine.NONE ? "M" + m : "P" + p);
    }
    text.append("{\"ph\":\"").append(phase).append("\",\"name\":").append(Json.string(name));
    text.append(",\"pid\":").append(pid).append(",\"tid\":").append(tid);
    micros(text.append(",\"ts\":"), time);
  }

  private void name(String kind, int pid, int tid, String name) {
    String args = Json.object("name", Json.string(name));
    text.append(
        Json.object(
            "ph", "\"M\"", "name", Json.string(kind), "pid", pid, "tid", tid, "args", args));
    text.append(",\n");
  }

  private static void micros(StringBuilder out, long nanos) {
    long fraction = nanos % 1000;
    out.append(nanos / 1000).append(fraction < 10 ? ".00" : fraction < 100 ? ".0" : ".");
    out.append(fraction);
  }
}
