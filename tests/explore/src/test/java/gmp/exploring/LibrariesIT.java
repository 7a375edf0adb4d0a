package gmp.exploring;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reported races are found in the releases that had them, and not in those that fixed them. */
@Tag("long")
class LibrariesIT {
  private static final Path JARS = Path.of("target", "jars").toAbsolutePath();

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "GsonCycle,      gson-2.10,          gson-2.10.1,        IllegalStateException",
    "PoolEviction,   commons-pool-1.5.5, commons-pool-1.5.6, Failure: deadlock"
  })
  void findsTheRace(String program, String faulty, String fixed, String says) throws IOException {
    String source = Files.readString(Path.of("src", "test", "libraries", program + ".java"));
    Path classes =
        Jdk.forTests().compile(folder, Map.of(program + ".java", source), "-cp", jar(faulty));

    Outcome found = explore(classes, program, faulty, 200_000).assertStatus(1);
    assertTrue(found.out().contains(says), found::toString);
    assertFalse(found.out().contains("diverged"), found::toString);
    explore(classes, program, fixed, 2_000).assertSuccess();
  }

  private static Outcome explore(Path classes, String program, String release, int schedules) {
    return Commands.explore("--schedules", Integer.toString(schedules))
        .args("-cp", classes + File.pathSeparator + jar(release), program)
        .run();
  }

  private static String jar(String release) {
    return JARS.resolve(release + ".jar").toString();
  }
}
