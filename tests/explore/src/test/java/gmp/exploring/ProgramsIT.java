package gmp.exploring;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The search finds every fault, and gives no alarm in a brief look at the correct programs. */
class ProgramsIT {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> faultsAreFoundAndReplay() throws IOException {
    return Programs.found(scratch, "platform", "virtual");
  }

  @TestFactory
  Stream<DynamicTest> correctProgramsGiveNoAlarm() throws IOException {
    List<String> names = Stream.concat(Programs.FAULTY.stream(), Programs.SOUND.stream()).toList();
    return Programs.quiet(scratch, names, 50, "platform", "virtual");
  }
}
