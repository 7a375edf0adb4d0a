package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.Fixtures.app;
import static gmp.agent.bytecode.rewrite.Fixtures.assemble;
import static gmp.agent.bytecode.rewrite.Fixtures.checks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.Opcodes.V1_2;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Label;

class LoopChecksTest {
  private static byte[] loop(String statements) {
    return app(
        "static volatile boolean stop; static int n; static void leaf() {} static int step() { return 2; }"
            + "static void run(int[] a, int k, long big) { "
            + statements
            + " }");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (int i = 0; i < k; i++) a[i] += i;",
        "for (int x : a) n += x;",
        "for (long i = 0; i < big; i++) n++;",
        "for (long i = big; i > 0; i -= 3) n++;",
        "for (int i = 0; i < big; i++) n++;",
        "for (int i = a.length - 1; i >= 0; i--) a[i] = 0;",
        "for (int i = 0; i + 3 < a.length - n; i += 4) a[i] = 0;",
        "for (int i = 0; k > i; i += 1000) a[i] = 0;",
        "for (int i = 0; i < k && !stop; i++) { if (a[i] == 0) continue; n++; }",
        "for (int i = 0; i < k; i++) n += Math.abs(a[i]);",
        "while (k-- > 0) n++;",
        "do { n++; } while (++k != 100);",
        "for (int i = 0; ; i++) { if (i == k) break; n++; }"
      })
  void countedLoopsAreBareWhileSysmonCoversThem(String source) {
    byte[] original = loop(source);
    assertEquals(Map.of(), checks("", original));
    assertEquals(Map.of("run", 1), checks("async=off", original));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "while (!stop) {}",
        "while (true) {}",
        "do { n++; } while (!stop);",
        "for (int i = 0; !stop; i++) n += i;",
        "for (int i = 0; a[i & 7] == 0; i++) {}",
        "for (int i = 0; i < k || !stop; i++) {}",
        "for (int i = 0; i < k; ) { if (stop) i++; }",
        "for (int i = 0; i < k; i++) { if (stop) i = 0; }",
        "for (int i = 0; i < k; ) { try { a[0] = 1; i++; } catch (RuntimeException e) {} }",
        "while (big != 1) big = big % 2 == 0 ? big / 2 : 3 * big + 1;",
        "while (!stop) { if (k > 0) continue; if (n > 0) continue; n++; }",
        "while (true) { switch (k) { case 1: continue; case 2: continue; case 3: continue; default: return; } }",
        "while (true) { Object o = new StringBuilder(stop ? 1 : 2); if (stop) continue; n++; }",
        "for (int i = 0; i < k; i++) for (int j = 0; j < k; j++) n++;"
      })
  void otherLoopsGetOneCheck(String source) {
    byte[] original = loop(source);
    assertEquals(Map.of("run", 1), checks("", original));
    assertEquals(Map.of("run", 1), checks("preempt=loops", original));
    assertEquals(Map.of(), checks("preempt=off", original));
  }

  @Test
  void aCountedLoopThatCallsIsCheckedAsTheLastResort() {
    byte[] original =
        app(
            "static void leaf() {} static void counts(int k) { for (int i = 0; i < k; i++) leaf(); }");
    assertEquals(Map.of("counts", 1), checks("", original));
    assertEquals(List.of(CheckSite.LAST_RESORT), ranksOf("counts"));
  }

  @Test
  void nestedLoopsWakeOneByOne() {
    byte[] original =
        app(
            """
        static volatile boolean go;
        static void nests() { while (go) { while (go) { while (go) { while (go) {} go = true; } go = true; } go = true; } }
        static void follows() { while (go) {} while (go) {} }""");
    assertEquals(Map.of("nests", 4, "follows", 2), checks("", original));
    assertEquals(List.of(0, 1, 2), ranksOf("nests"));
    assertEquals(List.of(0), ranksOf("follows"));
  }

  private static List<Integer> ranksOf(String method) {
    StackTraceElement frame = new StackTraceElement("App", method, null, 0);
    return IntStream.rangeClosed(0, CheckSite.LAST_RESORT)
        .filter(rank -> CheckSite.of(frame, rank) != null)
        .boxed()
        .toList();
  }

  @Test
  void withoutLoopChecksALoopIsBare() {
    assertEquals(Map.of(), checks("preempt=calls", loop("while (!stop) {}")));
  }

  @Test
  void outerCheckStaysOutOfAnInnerLoopWhoseExitIsTheOuterEdge() throws Throwable {
    Rig rig = new Rig("");
    Class<?> type =
        rig.load(
            app(
                """
        static int run(int n, int i) {
          while (n < 300) {
            i = 0; while (i++ < 100) n++;
          }
          return n;
        }"""));
    assertEquals(300, Rig.call(type, "run", 0, 0));
    assertEquals(List.of("check:2", "check:2", "check:2", "check:2"), rig.takeCalls());
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_2, V1_5, V1_6, V17})
  void switchThatJumpsBack(int version) throws Throwable {
    byte[] original =
        assemble(
            version,
            code -> {
              Label head = new Label();
              Label done = new Label();
              code.visitLabel(head);
              code.visitIincInsn(0, -1);
              code.visitVarInsn(ILOAD, 0);
              code.visitLookupSwitchInsn(head, new int[] {0}, new Label[] {done});
              code.visitLabel(done);
              code.visitInsn(ICONST_5);
              code.visitInsn(IRETURN);
            });
    assertRun("", original, 5, 4);
  }

  @Test
  void subroutineInALoop() throws Throwable {
    byte[] original =
        assemble(
            V1_2,
            code -> {
              Label head = new Label();
              Label subroutine = new Label();
              code.visitLabel(head);
              code.visitJumpInsn(JSR, subroutine);
              code.visitVarInsn(ILOAD, 0);
              code.visitJumpInsn(IFNE, head);
              code.visitInsn(ICONST_5);
              code.visitInsn(IRETURN);
              code.visitLabel(subroutine);
              code.visitVarInsn(ASTORE, 300);
              code.visitIincInsn(0, -1);
              code.visitVarInsn(RET, 300);
            });
    assertRun("", original, 5, 4);
  }

  @Test
  void loopClosedByAnException() throws Throwable {
    assertRun("", handlerLoop(false), 5, 4);
  }

  @Test
  void handlerThatCoversItselfIsCheckedOnlyAsTheLastResort() throws Throwable {
    assertRun("", handlerLoop(true), 5, 0);
    assertRun("async=off", handlerLoop(true), 5, 4);
  }

  /** Throws null at a handler above until the argument has counted down to zero. */
  private static byte[] handlerLoop(boolean coversItself) {
    return assemble(
        V17,
        code -> {
          Label handler = new Label();
          Label thrower = new Label();
          Label done = new Label();
          code.visitTryCatchBlock(coversItself ? handler : thrower, done, handler, null);
          code.visitJumpInsn(GOTO, thrower);
          code.visitLabel(handler);
          code.visitInsn(POP);
          code.visitIincInsn(0, -1);
          code.visitVarInsn(ILOAD, 0);
          code.visitJumpInsn(IFEQ, done);
          code.visitLabel(thrower);
          code.visitInsn(ACONST_NULL);
          code.visitInsn(ATHROW);
          code.visitLabel(done);
          code.visitInsn(ICONST_5);
          code.visitInsn(IRETURN);
        });
  }

  private static void assertRun(String options, byte[] original, int result, int checks)
      throws Throwable {
    Rig rig = new Rig(options);
    assertEquals(result, Rig.call(rig.load(original), "run", 4));
    assertEquals(checks, rig.takeCalls().size());
  }
}
