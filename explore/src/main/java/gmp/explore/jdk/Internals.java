package gmp.explore.jdk;

import gmp.explore.jdk.internal.misc.Unsafe;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Looks up the JDK's classes and members by name, whatever their access. */
public final class Internals {
  public static final Unsafe U = Unsafe.getUnsafe();

  /** A lookup that may access anything. */
  public static final MethodHandles.Lookup LOOKUP =
      (MethodHandles.Lookup) StaticField.of(MethodHandles.Lookup.class, "IMPL_LOOKUP").get();

  private Internals() {}

  /** A class of the boot loader, not yet initialized. */
  public static Class<?> type(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("this JDK has no class " + name, e);
    }
  }

  /** The method that {@code owner} declares. */
  public static MethodHandle method(Class<?> owner, String name, Class<?>... parameters) {
    try {
      return LOOKUP.unreflect(owner.getDeclaredMethod(name, parameters));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JDK has no method " + owner.getName() + "." + name, e);
    }
  }

  /** Calls a handle that is not called often, and passes on whatever it throws. */
  public static Object call(MethodHandle handle, @Nullable Object... arguments) {
    try {
      return handle.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  /** Throws {@code thrown}, checked or not. It never returns. */
  public static Error rethrow(Throwable thrown) {
    U.throwException(thrown);
    return new AssertionError(thrown);
  }

  static Field field(Class<?> owner, String name) {
    try {
      return owner.getDeclaredField(name);
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException("no field " + owner.getName() + "." + name, e);
    }
  }
}
