package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.List;
import org.mockito.MockedStatic;

/** Mockito's inline mocks, which retransform classes that gmp has rewritten. */
@SuppressWarnings({"DirectInvocationOnMock", "DoNotMock"}) // Mockito is what is under test.
public final class MockitoChecks {
  private MockitoChecks() {}

  static final class Meter {
    volatile boolean stop;

    static String unit() {
      return "real";
    }

    int read() {
      return 1;
    }

    void spin() {
      while (!stop) {}
    }
  }

  @Check(seconds = 60)
  static void aFinalClassIsMockedAcrossThreads() throws Exception {
    Meter meter = mock();
    when(meter.read()).thenReturn(7);
    Task.joinAll(Task.startMany(10, index -> assertEquals(7, meter.read())));
    verify(meter, times(10)).read();
  }

  @Check(seconds = 60)
  static void aStaticMockBelongsToOneThread() throws Exception {
    try (MockedStatic<Meter> meters = mockStatic(Meter.class)) {
      meters.when(Meter::unit).thenReturn("mocked");
      Task.start(() -> assertEquals("real", Meter.unit())).join();
      assertEquals("mocked", Meter.unit());
    }
  }

  @Check(seconds = 60)
  static void aRetransformedClassKeepsItsChecks() throws Exception {
    Meter meter = spy(new Meter());
    List<Task> spinners = Task.startMany(3, index -> meter.spin());
    for (Task spinner : spinners) {
      spinner.awaitInside("spin");
    }
    meter.stop = true;
    Task.joinAll(spinners);
  }

  @Check(seconds = 60)
  static void mockingThreadItselfKeepsTheHooks() throws Exception {
    Thread thread = mock();
    when(thread.getName()).thenReturn("mocked");
    assertEquals("mocked", thread.getName());
    Task.start(() -> Thread.sleep(1)).join();
  }
}
