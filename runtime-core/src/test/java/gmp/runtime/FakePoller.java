package gmp.runtime;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** An edge-triggered poller whose edges the test makes. Each is reported once. */
final class FakePoller implements Poller {
  private record Edge(int fd, boolean write, boolean irregular) {}

  interface Watch {
    void run() throws IOException;
  }

  final AtomicReference<Watch> duringNextWatch = new AtomicReference<>();
  final AtomicInteger watches = new AtomicInteger();
  final AtomicInteger batches = new AtomicInteger();
  final AtomicInteger breaks = new AtomicInteger();

  /** The time-out of the blocking poll that is under way; zero if there is none. */
  volatile int blockedFor;

  private final TestPlatform platform;
  private final TestPlatform.Gate activity;
  private final Queue<Edge> edges = new ConcurrentLinkedQueue<>();
  private volatile boolean interrupted;

  FakePoller(TestPlatform platform) {
    this.platform = platform;
    this.activity = platform.newGate();
  }

  void edge(int fd, boolean write) {
    edges.add(new Edge(fd, write, false));
    activity.open();
  }

  void hangUp(int fd) {
    edges.add(new Edge(fd, false, true));
    activity.open();
  }

  @Override
  public void watch(int fd) throws IOException {
    watches.incrementAndGet();
    Watch during = duringNextWatch.getAndSet(null);
    if (during != null) {
      during.run();
    }
  }

  @Override
  public void interrupt() {
    platform.point();
    breaks.incrementAndGet();
    interrupted = true;
    activity.open();
  }

  @Override
  public void clearInterrupt() {
    platform.point();
    interrupted = false;
    platform.point();
  }

  @Override
  public Batch newBatch(int capacity) {
    batches.incrementAndGet();
    return new Events(capacity);
  }

  private void awaitActivity(int millis) {
    long began = platform.nanoTime();
    blockedFor = millis;
    while (edges.isEmpty() && !interrupted) {
      long left = millis < 0 ? Long.MAX_VALUE : millis * Rig.MS - (platform.nanoTime() - began);
      if (left <= 0) {
        break;
      }
      activity.await(left);
    }
    blockedFor = 0;
  }

  private final class Events implements Batch {
    private final List<Edge> events = new ArrayList<>();
    private final int capacity;

    Events(int capacity) {
      this.capacity = capacity;
    }

    @Override
    public int poll(int millis) {
      platform.point();
      if (millis != 0) {
        awaitActivity(millis);
      }
      events.clear();
      if (interrupted) {
        events.add(new Edge(BREAK, false, false));
      }
      while (events.size() < capacity) {
        Edge edge = edges.poll();
        if (edge == null) {
          break;
        }
        events.add(edge);
      }
      platform.point();
      return events.size();
    }

    @Override
    public int descriptor(int event) {
      platform.point();
      return events.get(event).fd;
    }

    @Override
    public boolean readable(int event) {
      platform.point();
      return !events.get(event).write;
    }

    @Override
    public boolean writable(int event) {
      platform.point();
      return events.get(event).write;
    }

    @Override
    public boolean irregular(int event) {
      return events.get(event).irregular;
    }
  }
}
