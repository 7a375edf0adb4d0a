package gmp.agent.bytecode.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;

/** Forks {@link CorpusRun}, since only the newest JDK can verify every class. */
class CorpusTest {
  /** The defaults, and the setting that places the most checks. */
  @ParameterizedTest
  @ValueSource(strings = {"async=on", "async=off"})
  void rewritingHarmsNoClass(String options) {
    Outcome outcome =
        Fork.java()
            .jvm("-XX:+UseSerialGC", "-Xmx2g")
            .classPathOf(AppTransformer.class, ClassReader.class)
            .main(CorpusRun.class, "target/jars", options)
            .timeout(Duration.ofMinutes(10))
            .run()
            .assertSuccess();
    System.out.println(options + "\n" + outcome.out());

    assertEquals(0, outcome.number("faults"), outcome::toString);
    assertEquals(0, outcome.number("skipped"), outcome::toString);
    assertTrue(
        outcome.number("jars") >= 30 && outcome.number("classes") > 100_000, outcome::toString);
    // A class whose optional dependency is missing proves nothing, so those must stay few.
    assertTrue(outcome.number("verified") > 0.9 * outcome.number("rewritten"), outcome::toString);
    int fewest = options.equals("async=on") ? 20_000 : 50_000;
    assertTrue(outcome.number("rewritten") > fewest, outcome::toString);
  }
}
