package gmp.agent.diagnostics.inspect;

import gmp.agent.jdk.Accessor;
import gmp.runtime.Fiber;
import gmp.runtime.GState;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerReport;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Go's traceback of every G. Gs with the same state, stack and creator share one entry. */
public final class GoroutineDump {
  private static final long MINUTE = 60_000_000_000L;

  /** The most Gs that one entry names. */
  private static final int MOST_NAMED = 1000;

  /** The protected side of a lock. */
  public interface Locks {
    @Nullable Thread getExclusiveOwnerThread(AbstractOwnableSynchronizer lock);
  }

  private final Map<List<Object>, Entry> entries = new LinkedHashMap<>();
  private final @Nullable Fiber[] onPs;

  private GoroutineDump(Scheduler scheduler) {
    onPs = SchedulerReport.fibersOnPs(scheduler);
  }

  /** The dump. The Gs are read one after another while the program runs. */
  public static String of(Scheduler scheduler) {
    List<GoroutineInfo> all = GoroutineInfo.all(scheduler);
    GoroutineDump dump = new GoroutineDump(scheduler);
    Collections.sort(all);
    for (GoroutineInfo g : all) {
      dump.add(g);
    }
    StringBuilder out = new StringBuilder();
    for (Entry entry : dump.entries.values()) {
      entry.appendTo(out.append(out.length() == 0 ? "" : "\n"));
    }
    return out.toString();
  }

  private void add(GoroutineInfo g) {
    List<StackTraceElement> frames = Stacks.of(g.fiber.thread());
    String label = label(g, frames);
    String creator = creator(g);
    List<Object> key = List.of(label, frames, creator);
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(frames, creator);
      entries.put(key, entry);
    }
    if (++entry.count <= MOST_NAMED) {
      entry.headings.add(heading(g, label));
    }
  }

  /** The JVM's own waits look alike to the scheduler, or look like running. */
  private static String label(GoroutineInfo g, List<StackTraceElement> frames) {
    if (g.reason == WaitReason.MONITOR || g.state == GState.RUNNING || g.state == GState.SYSCALL) {
      if (!frames.isEmpty() && Stacks.method(frames.get(0)).startsWith("java.lang.Object.wait")) {
        return "Object.wait";
      }
      if (g.fiber.thread().getState() == Thread.State.BLOCKED) {
        return WaitReason.MONITOR.label();
      }
    }
    return g.label();
  }

  private String heading(GoroutineInfo g, String label) {
    StringBuilder line = new StringBuilder("goroutine ").append(g.id).append(" [").append(label);
    if (g.waitedNanos >= MINUTE) {
      line.append(", ").append(g.waitedNanos / MINUTE).append(" minutes");
    }
    line.append(g.locked ? ", locked to thread" : g.pinned ? ", pinned" : "");
    line.append("]: ").append(g.quotedName());
    if (g.reason != null) {
      line.append(" for ").append(Words.duration(g.waitedNanos));
      appendBlocker(line, LockSupport.getBlocker(g.fiber.thread()));
    } else if (g.state != GState.RUNNABLE) {
      line.append(place(g.fiber));
    }
    return line.toString();
  }

  private String place(Fiber fiber) {
    for (int p = 0; p < onPs.length; p++) {
      if (onPs[p] == fiber) {
        return " on P" + p;
      }
    }
    return " without a P";
  }

  private static void appendBlocker(StringBuilder line, @Nullable Object blocker) {
    if (blocker == null) {
      return;
    }
    line.append(" on ").append(Words.plain(blocker.getClass().getName()));
    if (blocker instanceof AbstractOwnableSynchronizer lock) {
      Thread owner = Owners.LOCKS.getExclusiveOwnerThread(lock);
      if (owner != null) {
        line.append(" held by ").append(Words.quoted(owner.getName()));
      }
    }
  }

  private static String creator(GoroutineInfo g) {
    Fiber fiber = g.fiber;
    if (g.id == 1 || (fiber.creatorId() == 0 && fiber.creatorName().isEmpty())) {
      return "";
    }
    String parent = fiber.creatorId() == 0 ? "" : " in goroutine " + fiber.creatorId();
    StackTraceElement site = CreationSites.of(fiber);
    return site == null
        ? "created by " + Words.quoted(fiber.creatorName()) + parent + "\n"
        : "created by " + Stacks.method(site) + parent + "\n\t" + Stacks.location(site) + "\n";
  }

  private static final class Owners {
    static final Locks LOCKS = Accessor.bind(Locks.class, AbstractOwnableSynchronizer.class);
  }

  private static final class Entry {
    final List<StackTraceElement> frames;
    final String creator;
    final List<String> headings = new ArrayList<>(1);
    int count;

    Entry(List<StackTraceElement> frames, String creator) {
      this.frames = frames;
      this.creator = creator;
    }

    void appendTo(StringBuilder out) {
      for (String heading : headings) {
        out.append(heading).append('\n');
      }
      if (count > 1) {
        out.append('(').append(count).append(" with this stack");
        out.append(count > MOST_NAMED ? ", of which " + MOST_NAMED + " are named)\n" : ")\n");
      }
      for (StackTraceElement frame : frames) {
        out.append(Stacks.method(frame)).append("()\n\t");
        out.append(Stacks.location(frame)).append('\n');
      }
      out.append(creator);
    }
  }
}
