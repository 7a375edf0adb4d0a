package gmp.it.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Fork;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.function.BooleanSupplier;

/** With one P and no preemption, each of these ends only if its method is a system call. */
public final class BlockedChecks {
  @Check
  static void aRecursiveMethodLetsOthersRunUntilItsOutermostCallEnds() {
    Rival afterInnerCalls = new Rival();
    int[] asked = {0};
    assertEquals(2, Store.read(() -> asked[0]++ == 0 || afterInnerCalls.getAsBoolean(), 2));
  }

  @Check
  static void aGenericMethodOfAnInnerClass() {
    assertEquals("jar", new Store<String>().new Shelf().swap("jar", new Rival()));
  }

  @Check
  static void aClassInALoaderThatSeesOnlyTheJdk() throws Exception {
    URL[] path = {Fork.locationOf(Store.class).toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      Class<?> copy = loader.loadClass(Store.class.getName());
      assertEquals(
          0L,
          copy.getMethod("read", BooleanSupplier.class, int.class).invoke(null, new Rival(), 0));
    }
  }

  @Check
  static void aClassInANamedModule() throws Exception {
    Class<?> copy = NamedModule.copyOf(Store.class);
    assertTrue(copy.getModule().isNamed());
    assertEquals(
        0L, copy.getMethod("read", BooleanSupplier.class, int.class).invoke(null, new Rival(), 0));
  }

  @Check
  static void aJdkClassThatLoadedBeforeTheAgent() throws IOException {
    assertEquals(7, new BufferedInputStream(new SlowInput(), 1).read());
  }

  @Check
  static void aJdkClassThatLoadsLater() throws IOException {
    assertEquals(7, new PushbackInputStream(new SlowInput()).read());
  }

  @Check
  static void theProgramCannotFindTheAgentsByteBuddy() {
    assertThrows(
        ClassNotFoundException.class, () -> Class.forName("gmp.shaded.bytebuddy.asm.Advice"));
  }

  @SuppressWarnings("InputStreamSlowMultibyteRead")
  private static final class SlowInput extends InputStream {
    @Override
    public int read() {
      Store.spin(new Rival());
      return 7;
    }
  }
}
