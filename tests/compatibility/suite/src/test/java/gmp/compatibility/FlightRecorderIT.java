package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.compatibility.programs.RecordingChecks;
import gmp.compatibility.programs.Subject;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class FlightRecorderIT {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicNode> startedByTheProgram() {
    return Stream.of(
        dynamicContainer("no agent", Suite.java(folder).checks(RecordingChecks.class)),
        dynamicContainer(
            "agent", Suite.java(folder).agent("keep=kept").checks(RecordingChecks.class)));
  }

  @Test
  void startedWithTheJvmAndWrittenAtExit() {
    Path file = folder.resolve("whole.jfr");
    String flag = "-XX:StartFlightRecording=jdk.ThreadSleep#threshold=0ms,filename=" + file;
    Suite.java(folder).agent("procs=1").jvm(flag).main(Subject.class).run().assertSuccess();
    // Read by the forked JDK's own tool, which may know a newer format than this JVM does.
    Outcome printed =
        Fork.program(Jdk.forTests().tool("jfr"))
            .args("print", "--events", "jdk.ThreadSleep", file.toString())
            .run()
            .assertSuccess();
    for (int worker = 0; worker < 4; worker++) {
      assertTrue(printed.out().contains("\"worker-" + worker + "\""), printed::toString);
    }
  }
}
