package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.Fixtures.app;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainPrologueTest {
  private static final Object ARGS = new String[] {"x"};

  private final Rig rig = new Rig("preempt=off,exclude=*");

  @BeforeEach
  void awaitMain() {
    rig.mainPending = true;
  }

  @ParameterizedTest
  @ValueSource(ints = {45, 48, 49, 50, 61})
  void bodyRunsUnlessTheBridgeHasRunIt(int version) throws Throwable {
    // The loop puts a frame at the body's first instruction.
    byte[] original =
        app(
            "public static void main(String[] args) { while (args == null) {} throw new Error(); }");
    original[7] = (byte) version;
    Class<?> type = rig.load(original);
    assertEquals(
        Error.class, assertThrows(Error.class, () -> Rig.call(type, "main", ARGS)).getClass());
    assertEquals(List.of("App([Ljava/lang/String;)V false [x]:1"), rig.takeCalls());
    rig.pretendMainHasRun();
    Rig.call(type, "main", ARGS);
    assertEquals(1, rig.takeCalls().size());
  }

  @Test
  void instanceMethods() throws Throwable {
    Class<?> type = rig.load(app("void main() {}\n protected void main(String... args) {}"));
    Rig.call(type, "main");
    Rig.call(type, "main", ARGS);
    assertEquals(
        List.of("App()V true null:1", "App([Ljava/lang/String;)V true [x]:2"), rig.takeCalls());
  }

  @Test
  void interfaces() throws Throwable {
    Rig.call(
        rig.load(
            Fixtures.compile(
                "App", "interface App { static void main() {} void main(String[] a); }")),
        "main");
    assertEquals(List.of("App()V false null:1"), rig.takeCalls());
  }

  @Test
  void methodsThatNoLauncherStartsAreLeftAlone() {
    assertNull(
        rig.transform(
            app(
                "private static void main() {} static int main(String[] a) { return 0; } void main(int n) {}")));
  }

  @Test
  void nothingIsAddedOnceMainHasStarted() {
    rig.mainPending = false;
    assertNull(rig.transform(app("public static void main(String[] args) {}")));
  }

  @Test
  void synchronizedMainStaysWhereItsMonitorIs() {
    assertNull(rig.transform(app("public static synchronized void main(String[] args) {}")));
    assertEquals(List.of("App: main is synchronized, so it stays on its OS thread"), rig.skipped);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Main", "SourceLauncher"})
  void sourceLauncherGetsThePrologueAndNoCheck(String simpleName) {
    String name = "com/sun/tools/javac/launcher/" + simpleName;
    byte[] original =
        Fixtures.assemble(
            name,
            V17,
            "main",
            "([Ljava/lang/String;)V",
            code -> {
              code.visitMethodInsn(INVOKESTATIC, "Other", "run", "()V", false);
              code.visitInsn(RETURN);
            });
    Rig checking = new Rig("");
    checking.mainPending = true;
    Module compiler = ModuleLayer.boot().findModule("jdk.compiler").orElseThrow();
    byte[] rewritten =
        checking.transformer.transform(
            compiler, compiler.getClassLoader(), name, null, null, original);
    assertTrue(new ClassScan(rewritten).openAll().callsBridge());
    assertTrue(Fixtures.checks(rewritten).isEmpty());
  }
}
