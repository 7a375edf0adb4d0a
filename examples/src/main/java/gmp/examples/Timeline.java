package gmp.examples;

import java.util.Arrays;

/** A short stretch of time, drawn as one row of characters for each thread. */
final class Timeline {
  private static final int COLUMNS = 72;

  private final long start = System.nanoTime();
  private final long columnNanos;

  Timeline(int millis) {
    columnNanos = millis * 1_000_000L / COLUMNS;
  }

  /** The column for this moment; past the last one once time is up. */
  int now() {
    return (int) ((System.nanoTime() - start) / columnNanos);
  }

  Row row(String label) {
    return new Row(label);
  }

  /** Written by one thread, and printed after that thread has been joined. */
  final class Row {
    private final String label;
    private final char[] cells = new char[COLUMNS];

    private Row(String label) {
      this.label = label;
      Arrays.fill(cells, '.');
    }

    /** Records that the thread is running. Returns false once time is up. */
    boolean markRunning() {
      int column = now();
      if (column >= COLUMNS) {
        return false;
      }
      cells[column] = '#';
      return true;
    }

    /** Records that the thread has been waiting ever since the given column. */
    void markWaitingSince(int column) {
      Arrays.fill(cells, Math.min(column, COLUMNS), Math.min(now() + 1, COLUMNS), '-');
    }

    @Override
    public String toString() {
      return label + " " + new String(cells);
    }
  }
}
