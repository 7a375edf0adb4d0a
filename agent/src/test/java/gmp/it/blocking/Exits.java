package gmp.it.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Modifier;

/** Leaves matched methods in every way, and then needs a check in their class to yield. */
public final class Exits {
  static final int CALLS = 5000;

  private Exits() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    for (int i = 0; i < CALLS; i++) {
      assertEquals(3, Store.read(() -> true, 3));
      assertEquals("no disk", assertThrows(IOException.class, Store::fail).getMessage());
    }
    assertThrows(StackOverflowError.class, () -> Store.overflow(0));
    Throwable unlinked = assertThrows(UnsatisfiedLinkError.class, Store::unlinked);
    assertTrue(unlinked.getStackTrace()[0].isNativeMethod());
    assertTrue(Modifier.isNative(Store.class.getDeclaredMethod("unlinked").getModifiers()));
    assertTrue(Store.Source.class.isInterface());
    Store.spin(new Rival());
  }
}
