import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.junit.Explore;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;

class CounterTest {
  static int start;
  int count;

  @BeforeAll
  static void chooseStart() {
    start += 10;
  }

  @BeforeEach
  void reset() {
    count = start;
  }

  @AfterEach
  void bothCounted() {
    assertEquals(12, count);
  }

  @Explore(schedules = 5000)
  void racy() {
    twice(() -> count++);
  }

  @Nested
  class Guarded {
    @Explore(schedules = 500)
    void sound() {
      twice(
          () -> {
            synchronized (this) {
              count++;
            }
          });
    }
  }

  static void twice(Runnable task) {
    try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
      threads.execute(task);
      threads.execute(task);
    }
  }
}
