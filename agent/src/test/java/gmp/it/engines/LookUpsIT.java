package gmp.it.engines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * A class that looks up the JDK's internals does so before the JDK is patched. Later, a missing
 * member would be an error in the program rather than a reason to choose another engine.
 */
class LookUpsIT {
  private static final String PACKAGE = "gmp.agent.jdk.";

  private static final Set<String> MAY_WAIT =
      Set.of(
          // Its fields are looked up by Sockets.
          "Sockets$Events",
          // Bound as the Flight Recorder starts, which then does without gmp's events if it fails.
          "jfr.InstantWriter",
          // For Windows.
          "Processes",
          // Only the choice of an engine uses it.
          "Reflection$Bound",
          // It needs the management library, and does without whatever it cannot find.

          "AllocationCounter",
          // Bound at the first look for a page fault. If that fails, gmp sees none.
          "KernelThreads$StatFile",
          // These would load java.management into every program.
          "JvmCount",
          "Management");

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "other systems need other classes")
  void everyLookUpPrecedesThePatches() throws IOException {
    assumeTrue(Jdk.forTests().feature() == 25, "other JDKs need fewer of the classes");
    Set<String> late = classesThatLookUp();
    assertTrue(late.contains("Threads"), late::toString);
    for (String engine : Set.of("continuations", "threads")) {
      String log =
          Fork.withAgent("engine=" + engine)
              .jvm("-Xlog:class+init=info")
              .main(Relay.class)
              .run()
              .assertSuccess()
              .out();
      String early =
          log.substring(0, log.indexOf("Initializing 'gmp/agent/bytecode/patch/JdkPatcher'"));
      late.removeIf(name -> early.contains("Initializing 'gmp/agent/jdk/" + name + "'"));
    }
    assertEquals(new TreeSet<>(MAY_WAIT), late);
  }

  private static Set<String> classesThatLookUp() throws IOException {
    Set<String> names = new TreeSet<>();
    try (JarFile jar = new JarFile(Fork.agentJar().toFile())) {
      for (JavaClass type :
          new ClassFileImporter()
              .withImportOption(place -> place.contains("/gmp/agent/jdk/"))
              .importJar(jar)) {
        if (type.getStaticInitializer().filter(LookUpsIT::looksUp).isPresent()) {
          names.add(type.getName().substring(PACKAGE.length()));
        }
      }
    }
    return names;
  }

  /** Directly, or through another method of its class. */
  private static boolean looksUp(JavaCodeUnit initializer) {
    return initializer.getOwner().getMethodCallsFromSelf().stream()
        .filter(call -> call.getOrigin().equals(initializer) || isCalledBy(initializer, call))
        .map(call -> call.getTargetOwner().getName())
        .anyMatch(Set.of(PACKAGE + "Internals", PACKAGE + "Accessor")::contains);
  }

  private static boolean isCalledBy(JavaCodeUnit initializer, JavaMethodCall call) {
    return initializer.getMethodCallsFromSelf().stream()
        .anyMatch(first -> first.getTarget().getFullName().equals(call.getOrigin().getFullName()));
  }
}
