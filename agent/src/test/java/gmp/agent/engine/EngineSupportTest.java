package gmp.agent.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineSupportTest {
  @ParameterizedTest
  @CsvSource({"17,threads", "20,threads", "21,continuations", "27,continuations", "28,threads"})
  void eachJdkHasItsEngine(int jdk, String engine) {
    assertEquals(engine, EngineSupport.preferredOn(jdk));
  }

  @Test
  void aJdkWhoseClassesCannotBeReadHasNone() {
    assertNull(EngineSupport.preferredOn(200));
  }
}
