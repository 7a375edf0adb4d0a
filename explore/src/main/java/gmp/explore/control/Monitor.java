package gmp.explore.control;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The monitor of an object that some G holds or waits for. */
final class Monitor {
  final Object object;
  final int hash;

  /** The Gs that wait to enter. They are ready whenever it has no owner. */
  final List<G> contenders = new ArrayList<>();

  /** The Gs in {@code Object.wait}. */
  final List<G> waiters = new ArrayList<>();

  @Nullable G owner;
  int holds;

  /** The next in its bucket of {@link MonitorTable}. */
  @Nullable Monitor next;

  Monitor(Object object, int hash) {
    this.object = object;
    this.hash = hash;
  }
}
