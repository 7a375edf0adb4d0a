package gmp.agent.bytecode.rewrite;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Opcodes;

/** Damages a class file at random. Whatever the JVM accepted, it must accept once rewritten. */
class RewriterFuzzTest {
  private static final int ROUNDS = Integer.getInteger("gmp.fuzz.rounds", 2_000);
  private static final List<String> OPTIONS =
      List.of("", "async=off", "preempt=calls", "preempt=loops");

  private static final byte[] SEED =
      Fixtures.app(
          """
      static volatile int n;
      App(int k) { this(k > 0 ? new App(k - 1) : null); }
      App(Object o) { while (o == null) { o = new int[n]; } }
      native long read(double d, int[] a);
      public static void main(String[] args) { while (n < 9) { synchronized (args) { if (n++ > 3) continue; fib(n); } } }
      static long fib(int k) { return k < 2 ? k : fib(k - 1) + fib(k - 2); }
      static int scan(int[] a, long limit) {
        int sum = 0;
        for (long i = 0; i < limit; i++) {
          for (int x : a) sum += x;
          switch (sum) { case 1: continue; case 2: sum++; case 3: break; default: sum--; }
          switch (sum) { case 10: return 1; case 1000: continue; default: }
          try { sum /= n; } catch (ArithmeticException e) { sum = 0; } finally { n++; }
        }
        while (true) { Object o = new App(sum > 0 ? 1 : 2); if (n > 0) continue; if (o != null) return sum; }
      }""");

  @ParameterizedTest
  @ValueSource(ints = {48, 61})
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void mutantsThatVerifyStillVerify(int version) {
    Random random = new Random(version);
    int verified = 0;
    int skipped = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] mutant = SEED.clone();
      mutant[7] = (byte) version;
      for (int left = 1 + random.nextInt(2); left > 0; left--) {
        int at = 8 + random.nextInt(mutant.length - 8);
        mutant[at] =
            (byte) (random.nextBoolean() ? random.nextInt() : mutant[at] + random.nextInt(7) - 3);
      }
      Rig rig = new Rig(OPTIONS.get(random.nextInt(OPTIONS.size())));
      rig.mainPending = true;
      byte[] rewritten = rig.transformer.transform(rig, "App", null, null, mutant);
      String replay = "version " + version + ", round " + round;
      assertFalse(rig.skipped.toString().contains("OutOfMemoryError"), replay);
      if (rewritten == null) {
        skipped += (int) rig.transformer.classesSkipped();
      } else if (failure(new Rig(""), mutant) == null) {
        assertNull(failure(rig, rewritten), replay);
        assertNull(rig.transform(rewritten), replay);
        verified++;
      }
    }
    assertTrue(
        verified > ROUNDS / 20 && skipped > ROUNDS / 20,
        verified + " verified, " + skipped + " skipped");
  }

  @Test
  void theVerifierIsReallyAsked() {
    byte[] broken = Fixtures.assemble(Opcodes.V17, code -> code.visitInsn(Opcodes.RETURN));
    assertInstanceOf(VerifyError.class, failure(new Rig(""), broken));
  }

  private static Throwable failure(Rig rig, byte[] classFile) {
    try {
      rig.define(classFile);
      return null;
    } catch (LinkageError | SecurityException e) {
      return e;
    }
  }
}
