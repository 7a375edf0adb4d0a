package gmp.compatibility.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import gmp.testing.Probe;
import java.io.PrintWriter;
import java.util.stream.Stream;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the JUnit classes that the arguments name, and prints how they did. */
public final class PublishedTests {
  private PublishedTests() {}

  public static void main(String[] args) {
    Probe.assertGoroutine();
    var request = LauncherDiscoveryRequestBuilder.request();
    Stream.of(args).forEach(name -> request.selectors(selectClass(name)));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create().execute(request.build(), listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.err, true, UTF_8), 12);
    System.out.println("\npassed=" + summary.getTestsSucceededCount());
    System.exit(summary.getTotalFailureCount() == 0 ? 0 : 1);
  }
}
