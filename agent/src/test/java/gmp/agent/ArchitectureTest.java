package gmp.agent;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import gmp.Gmp;
import gmp.agent.launch.boot.Agent;
import gmp.runtime.Scheduler;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules that keep the modules apart, and the scheduler's paths free of linkage and locks. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrls(
              List.of(Gmp.class, Scheduler.class, Agent.class).stream()
                  .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                  .toList());

  /** Code that runs on an M, or in a hook beneath any of the program's calls. */
  private static final DescribedPredicate<JavaClass> SCHEDULER_PATHS =
      resideInAnyPackage(
              "gmp.runtime",
              "gmp.agent.base",
              "gmp.agent.bridge",
              "gmp.agent.engine..",
              "gmp.agent.jdk",
              "gmp.agent.launch.boot")
          .and(not(resideInAPackage("..continuations.management")));

  /** From the bottom up. Each may use only those before it, and those beside it not at all. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("base", "options"),
          List.of("jdk.."),
          List.of("bytecode.."),
          List.of("engine"),
          List.of("engine.parks", "engine.syscalls", "engine.groups"),
          List.of("engine.threads", "engine.continuations"),
          List.of(
              "engine.continuations.io",
              "engine.continuations.monitors",
              "engine.continuations.management"),
          List.of("diagnostics.."),
          List.of("bridge.."),
          List.of("advice", "launch.."),
          List.of("viewer"),
          List.of("cli.."));

  @Test
  void eachLayerUsesOnlyThoseBeneathIt() {
    List<String> allowed = new ArrayList<>();
    for (List<String> layer : LAYERS) {
      List<String> packages = layer.stream().map("gmp.agent."::concat).toList();
      for (String own : packages) {
        String[] usable = Stream.concat(allowed.stream(), Stream.of(own)).toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(own)
            .should()
            .dependOnClassesThat(
                resideInAPackage("gmp.agent..").and(not(resideInAnyPackage(usable))))
            .check(PRODUCT);
      }
      allowed.addAll(packages);
    }
    classes()
        .that()
        .resideInAPackage("gmp.agent..")
        .should()
        .resideInAnyPackage(allowed.toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("gmp.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  /** Only that package shares a class loader with Byte Buddy. */
  @Test
  void byteBuddyIsUsedInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("gmp.agent.advice")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("net.bytebuddy..")
        .check(PRODUCT);
  }

  @Test
  void theSchedulerUsesOnlyTheJdksPublicApi() {
    standsAlone("gmp.runtime");
  }

  @Test
  void theApiUsesOnlyTheJdksPublicApi() {
    standsAlone("gmp");
  }

  @Test
  void jdkInternalsAreUsedInOnePackage() {
    // BootDoor is what defines that package. The stand-in annotations may go on any method.
    noClasses()
        .that()
        .resideOutsideOfPackage("gmp.agent.jdk..")
        .and()
        .doNotHaveFullyQualifiedName("gmp.agent.launch.BootDoor")
        .and()
        // Its stand-ins for two of Unsafe's methods must have their exact types.
        .doNotHaveFullyQualifiedName("gmp.agent.bridge.GmpBridge")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("sun..", "jdk.internal..", "gmp.agent.jdk.internal.misc")
        .check(PRODUCT);
    // The continuations engine extends Continuation, and yields from its own frames.
    noClasses()
        .that()
        .resideOutsideOfPackages("gmp.agent.jdk..", "gmp.agent.engine.continuations..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("gmp.agent.jdk.internal.vm")
        .check(PRODUCT);
  }

  @Test
  void schedulerPathsAvoidStreamsWhoseLocksAParkedGMayHold() {
    noClasses()
        .that(SCHEDULER_PATHS)
        .should()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(Throwable.class, "printStackTrace")
        .check(PRODUCT);
  }

  /** ArchUnit does not show call sites that are linked at run time, so this reads the bytes. */
  @Test
  void schedulerPathsLinkNoLambdaOrConcatenation() throws IOException {
    List<JavaClass> types = PRODUCT.stream().filter(SCHEDULER_PATHS).toList();
    assertTrue(types.contains(PRODUCT.get(Scheduler.class)));
    List<String> offenders = new ArrayList<>();
    for (JavaClass type : types) {
      try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
        String bytes = new String(in.readAllBytes(), ISO_8859_1);
        if (bytes.contains("BootstrapMethods")
            && (bytes.contains("LambdaMetafactory") || bytes.contains("StringConcatFactory"))) {
          offenders.add(type.getName());
        }
      }
    }
    assertEquals(List.of(), offenders);
  }

  private static void standsAlone(String ownPackage) {
    classes()
        .that()
        .resideInAPackage(ownPackage)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(ownPackage, "java..", "org.jspecify.annotations")
        .check(PRODUCT);
  }
}
