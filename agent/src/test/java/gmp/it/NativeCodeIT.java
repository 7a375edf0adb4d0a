package gmp.it;

import static gmp.it.Runs.NO_AGENT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.EarlyLoader;
import gmp.it.programs.JniChecks;
import gmp.it.programs.NativeCallers;
import gmp.it.programs.OsBoundWork;
import gmp.it.programs.OsStateChecks;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JNI and foreign calls. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "builds with gcc and calls glibc")
class NativeCodeIT {
  private static final String[] EVERY_WAY = {
    NO_AGENT, "procs=2", "procs=1,async=off", "engine=threads,procs=1"
  };
  private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

  @TempDir static Path folder;
  private static Path library;

  private static Path osState;

  @BeforeAll
  static void buildLibraries() throws IOException {
    library = build("natives");
    osState = build("os-state");
  }

  private static Path build(String name) throws IOException {
    Path source = Files.writeString(folder.resolve(name + ".c"), Runs.resource(name + ".c"));
    Path include = Jdk.forTests().home().resolve("include");
    Path built = folder.resolve("lib" + name + ".so");
    Fork.program(Path.of("gcc"))
        .args("-shared", "-fPIC", "-pthread", "-I" + include, "-I" + include.resolve("linux"))
        .args("-o", built.toString(), source.toString())
        .run()
        .assertSuccess();
    return built;
  }

  @TestFactory
  Stream<DynamicNode> stateOfOsThreads() {
    return Runs.each(fork -> withOsState(fork).checks(OsStateChecks.class), NO_AGENT, "procs=2");
  }

  @ParameterizedTest
  @ValueSource(strings = {NO_AGENT, "procs=2", "engine=threads"})
  void mainFindsWhatItsClassSetUp(String options) {
    Outcome outcome = withOsState(Runs.fork(options)).main(EarlyLoader.class).run();
    assertEquals("true", outcome.assertSuccess().value("sameOsThread"));
  }

  @TestFactory
  Stream<DynamicNode> aSharedArenaClosesDuringUse() throws IOException {
    Runs.assumeJdk(22);
    Path classes = Runs.compile(folder, "MappingChecks");
    return Runs.each(
        fork ->
            Runs.compiledChecks(
                fork.jvm("-XX:+SuppressFatalErrorMessage", "-XX:-CreateCoredumpOnCrash"),
                classes,
                "MappingChecks"),
        "procs=2",
        "engine=threads,procs=2");
  }

  @TestFactory
  Stream<DynamicNode> jni() {
    return Runs.each(fork -> withLibrary(fork).checks(JniChecks.class), EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> foreignCalls() throws IOException {
    Runs.assumeJdk(22);
    Path classes = Runs.compile(folder, "ForeignChecks");
    return Runs.each(
        fork -> Runs.compiledChecks(fork.jvm(NATIVE_ACCESS), classes, "ForeignChecks"), EVERY_WAY);
  }

  @Test
  void nativeFreeLetsCallersShareOsThreads() {
    Runs.assumeContinuations();
    Outcome locked = callers("native=lock");
    Outcome free = callers("native=free");
    assertTrue(locked.number("osThreads") > 100, locked::toString);
    assertTrue(free.number("osThreads") < locked.number("osThreads") - 80, free::toString);
    assertTrue(free.stats().get("syscalls") >= 100, free::toString);
  }

  @Test
  void threadsThatNativeCodeHasLockedWaitWithoutAP() {
    Runs.assumeContinuations();
    Outcome detached = osBound("procs=2", "rally");
    Outcome bounded = osBound("procs=2,async=off", "rally");
    assertTrue(detached.stats().get("handoffs") < OsBoundWork.ROUNDS / 50, detached::toString);
    assertTrue(detached.stats().get("syscalls") >= 2 * OsBoundWork.ROUNDS, detached::toString);
    assertTrue(bounded.stats().get("handoffs") > OsBoundWork.ROUNDS / 50, bounded::toString);
  }

  @Test
  void theirSelectorsWaitInTheKernel() {
    Runs.assumeContinuations();
    Outcome outcome = osBound("procs=2", "selectors");
    assertTrue(outcome.stats().get("netpollWakeups") < OsBoundWork.ROUNDS / 50, outcome::toString);
  }

  /** With {@code syscalls=off} no hook sees the sleep, as none sees a page fault. */
  @ParameterizedTest
  @ValueSource(strings = {"native=lock", "native=free", "native=free,syscalls=off"})
  void shortBlockingCallsOverlap(String options) {
    Runs.assumeContinuations();
    Outcome outcome = osBound("procs=2," + options, "naps");
    assertTrue(outcome.number("overlap") >= OsBoundWork.NAPPERS / 4, outcome::toString);
  }

  @Test
  void aDeepStackThatWaitsOftenLeavesItsM() {
    Runs.assumeContinuations();
    Outcome outcome = osBound("procs=1", "deepRally");
    assertTrue(outcome.stats().get("handoffs") < OsBoundWork.ROUNDS / 2, outcome::toString);
  }

  private static Outcome osBound(String options, String workload) {
    Fork fork = withLibrary(Fork.withAgent(options)).jvm("-XX:ActiveProcessorCount=2");
    return fork.main(OsBoundWork.class, workload).run().assertSuccess();
  }

  private static Outcome callers(String option) {
    Fork fork = withLibrary(Fork.withAgent("procs=2," + option));
    return fork.main(NativeCallers.class).run().assertSuccess();
  }

  private static Fork withOsState(Fork fork) {
    return fork.jvm("-Dnatives=" + osState, NATIVE_ACCESS);
  }

  private static Fork withLibrary(Fork fork) {
    return fork.jvm("-Dnatives=" + library, NATIVE_ACCESS);
  }
}
