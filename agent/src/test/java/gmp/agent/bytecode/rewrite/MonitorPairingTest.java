package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.Fixtures.app;
import static gmp.agent.bytecode.rewrite.Fixtures.checks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V17;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.Label;

/** Asks HotSpot itself whether the rewritten methods can still be compiled. */
class MonitorPairingTest {
  private static final String MISMATCH = "Monitor mismatch";

  @TempDir Path directory;

  @Test
  void javacsMonitorsStillPair() throws Exception {
    byte[] original =
        app(
            """
        static final Object a = new Object(), b = new Object();
        static volatile int n;
        static void plain() { synchronized (a) { try { n++; } finally { n--; } } }
        static void inside() { synchronized (a) { while (n++ < 10) {} } }
        static void around() { while (n++ < 20) { synchronized (a) { if (n > 12) continue; n++; } } }
        static void nested() {
          synchronized (a) { while (n++ < 30) { synchronized (b) { if (n > 22) continue; } n++; } }
        }
        public static void main(String[] args) { plain(); inside(); around(); nested(); }""");
    byte[] rewritten = new Rig("async=off").rewrite(original);
    assertEquals(Map.of("inside", 1, "around", 1, "nested", 1), checks(rewritten));
    String log = compileInHotSpot(rewritten);
    assertTrue(log.contains("App::nested") && !log.contains(MISMATCH), log);
  }

  @Test
  void loopThatHoldsAMonitorWithNoHandlerStaysBare() throws Exception {
    assertNull(new Rig("async=off").transform(unguardedLoop(false)));
    assertFalse(compileInHotSpot(unguardedLoop(false)).contains(MISMATCH));
    assertTrue(
        compileInHotSpot(unguardedLoop(true)).contains(MISMATCH), "the check was not harmful");
  }

  private static byte[] unguardedLoop(boolean withCheck) {
    return Fixtures.assemble(
        "App",
        V17,
        "main",
        "([Ljava/lang/String;)V",
        code -> {
          Label head = new Label();
          code.visitVarInsn(ALOAD, 0);
          code.visitInsn(MONITORENTER);
          code.visitLabel(head);
          if (withCheck) {
            code.visitIntInsn(SIPUSH, 0);
            code.visitMethodInsn(INVOKESTATIC, BridgeCalls.BRIDGE, "check", "(I)V", false);
          }
          code.visitVarInsn(ALOAD, 0);
          code.visitJumpInsn(IFNULL, head);
          code.visitVarInsn(ALOAD, 0);
          code.visitInsn(MONITOREXIT);
          code.visitInsn(RETURN);
        });
  }

  private String compileInHotSpot(byte[] app) throws Exception {
    Files.write(directory.resolve("App.class"), app);
    Path bridge = directory.resolve(BridgeCalls.BRIDGE + ".class");
    Files.createDirectories(bridge.getParent());
    Files.write(bridge, Rig.RECORDING_BRIDGE);
    Path log = directory.resolve("log");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xcomp",
                "-XX:CompileCommand=compileonly,App::*",
                "-XX:+PrintCompilation",
                "-Xlog:monitormismatch=info",
                "-cp",
                directory.toString(),
                "App")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(jvm.waitFor(60, TimeUnit.SECONDS));
    } finally {
      jvm.destroyForcibly();
    }
    assertEquals(0, jvm.exitValue(), Files.readString(log));
    return Files.readString(log);
  }
}
