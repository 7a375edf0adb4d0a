package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.Fixtures.app;
import static gmp.agent.bytecode.rewrite.Fixtures.assemble;
import static gmp.agent.bytecode.rewrite.Fixtures.checks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.V17;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

class CheckPlannerTest {
  private static final byte[] CALLS =
      app(
          """
      static Object o = List.of();
      public App() {}
      static int leaf(int x) { return x + 1; }
      static int delegate(int x) { return leaf(x); }
      static int pure(int x) { if (x < 0) throw new IllegalStateException("x"); return Math.abs(x); }
      static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
      private boolean even(int n) { return n == 0 || odd(n - 1); }
      final boolean odd(int n) { return n != 0 && even(n - 1); }
      int overridable() { return 1; }
      int dispatches() { return overridable(); }
      static String callsBack() { return String.valueOf(o); }
      static String callsChecked() { return callsBack(); }""");

  @Test
  void byDefaultProloguesGoWhereARecursionBranches() {
    byte[] original =
        app(
            """
        App left, right;
        Object key, value;
        public int sum() { return left.sum() + right.sum(); }
        public int hashCode() { return key.hashCode() ^ value.hashCode(); }
        static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        static int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
        int expression(int n) { return n == 0 ? 0 : term(n) + term(n); }
        int term(int n) { return expression(n - 1); }
        static int leaf() { return 1; }
        static int twice() { return leaf() + leaf(); }""");
    assertEquals(
        Set.of("sum", "fib", "expression"), checks(new Rig("").rewrite(original)).keySet());
  }

  @Test
  void withoutSysmonProloguesGoWhereverARecursionCanPass() {
    Set<String> expected = Set.of("fib", "even", "odd", "dispatches", "callsBack");
    assertEquals(expected, checks("async=off", CALLS).keySet());
    assertEquals(Map.of(), checks("preempt=loops", CALLS));
  }

  @Test
  void withoutLoopChecksEveryMethodThatCallsHasOne() {
    assertEquals(
        Set.of("delegate", "pure", "fib", "even", "odd", "dispatches", "callsBack", "callsChecked"),
        checks("preempt=calls", CALLS).keySet());
  }

  @Test
  void constructorIsCheckedBeforeItsSuperCall() throws Throwable {
    Rig rig = new Rig("async=off");
    Class<?> type =
        rig.load(
            app(
                """
        App(int n) { this(n > 0 ? new App(n - 1) : null); }
        App(Object o) {}
        static void run() { new App(2); }"""));
    Rig.call(type, "run");
    assertEquals(List.of("check:3", "check:1", "check:1", "check:1"), rig.takeCalls());
  }

  @Test
  void stackTracesKeepTheirLines() throws Throwable {
    byte[] original =
        app(
            """
        static int run(int n) {
          while (n % 4 != 0) {
            n--;
          }
          return n == 0
              ? 1 / n
              : run(n - 1);
        }""");
    Rig rig = new Rig("async=off");
    Class<?> type = rig.load(original);
    StackTraceElement[] trace =
        assertThrows(ArithmeticException.class, () -> Rig.call(type, "run", 4)).getStackTrace();
    assertEquals(List.of(6, 7), List.of(trace[0].getLineNumber(), trace[1].getLineNumber()));
    assertEquals(List.of("check:2", "check:2", "check:3", "check:3", "check:3"), rig.takeCalls());
  }

  @ParameterizedTest
  @CsvSource({"35,41", "7994,8000", "7995,7995", "8001,8007", "65529,65535", "65530,65530"})
  void prologueRespectsSizeLimits(int length, int expected) {
    assertLength(expected, "async=off", caller(length));
    assertLength(expected, "preempt=calls", caller(length));
  }

  private static byte[] caller(int length) {
    return assemble(
        V17,
        code -> {
          pad(code, length - 5);
          code.visitVarInsn(ILOAD, 0);
          code.visitMethodInsn(INVOKESTATIC, "Other", "run", "(I)I", false);
          code.visitInsn(IRETURN);
        });
  }

  @ParameterizedTest
  @CsvSource({"7994,8000", "7995,7995", "32764,32770", "32765,32765", "40000,40006", "65530,65530"})
  void loopCheckRespectsSizeLimitsAndJumpRanges(int length, int expected) {
    assertLength(
        expected,
        "",
        assemble(
            V17,
            code -> {
              Label head = new Label();
              code.visitLabel(head);
              pad(code, length - (length > 33_000 ? 5 : 3));
              code.visitJumpInsn(GOTO, head);
            }));
  }

  @Test
  void switchPaddingCountsTowardsTheCompileLimit() {
    byte[] original =
        assemble(
            V17,
            code -> {
              Label next = new Label();
              pad(code, 2);
              code.visitVarInsn(ILOAD, 0);
              code.visitTableSwitchInsn(
                  0, 0, next, next); // At offset 3, so a check moves the rest by 8.
              code.visitLabel(next);
              pad(code, 7993 - 24);
              code.visitMethodInsn(INVOKESTATIC, "Other", "get", "()I", false);
              code.visitInsn(IRETURN);
            });
    assertLength(7993, "async=off", original);
  }

  private static void assertLength(int expected, String options, byte[] original) {
    Rig rig = new Rig(options);
    byte[] rewritten = rig.rewrite(original);
    rig.define(rewritten);
    assertEquals(expected, Fixtures.code(rewritten, "run").length);
  }

  private static void pad(MethodVisitor code, int bytes) {
    for (int i = 0; i < bytes; i++) {
      code.visitInsn(NOP);
    }
  }
}
