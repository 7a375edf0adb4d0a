package gmp.exploring;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** A long look at the correct programs gives no alarm. */
@Tag("long")
class FixedTwinsIT {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> fixedTwins() throws IOException {
    return Programs.quiet(scratch, Programs.FAULTY, 10_000, "platform", "virtual");
  }

  @TestFactory
  Stream<DynamicTest> soundPrograms() throws IOException {
    return Programs.quiet(scratch, Programs.SOUND, 1_000, "platform", "virtual");
  }
}
