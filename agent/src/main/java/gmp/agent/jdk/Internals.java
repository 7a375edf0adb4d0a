package gmp.agent.jdk;

import gmp.agent.jdk.internal.misc.Unsafe;
import gmp.agent.jdk.internal.misc.VM;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;

/** Looks up internal classes and fields by name. {@link JdkAccess#open} must have run. */
public final class Internals {
  static final Unsafe U = Unsafe.getUnsafe();

  private static final MethodHandles.Lookup TRUSTED = trustedLookup();

  private Internals() {}

  /** A lookup that may access anything. */
  public static MethodHandles.Lookup trusted() {
    return TRUSTED;
  }

  /** The JVM's options, wherever they were given. */
  public static String[] jvmArguments() {
    return VM.getRuntimeArguments();
  }

  /** Runs static initializers now, rather than at a first use with the stack nearly full. */
  public static void initialize(List<Class<?>> types) {
    for (Class<?> type : types) {
      U.ensureClassInitialized(type);
    }
  }

  /** Throws {@code thrown}, checked or not. */
  public static void rethrow(Throwable thrown) {
    U.throwException(thrown);
  }

  /** A class of the boot loader, not yet initialized. */
  public static Class<?> type(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException e) {
      throw new UnsupportedJdk("no class " + name);
    }
  }

  static long offset(Class<?> owner, String field) {
    try {
      return U.objectFieldOffset(owner, field);
    } catch (InternalError e) {
      throw new UnsupportedJdk("no field " + owner.getName() + "." + field);
    }
  }

  /** A compile-time constant, which has its value before its class is initialized. */
  static int constant(Class<?> owner, String name) {
    Field field = field(owner, name);
    return U.getInt(U.staticFieldBase(field), U.staticFieldOffset(field));
  }

  static long longConstant(Class<?> owner, String name) {
    Field field = field(owner, name);
    return U.getLong(U.staticFieldBase(field), U.staticFieldOffset(field));
  }

  static short staticShort(Field field) {
    U.ensureClassInitialized(field.getDeclaringClass());
    return U.getShort(U.staticFieldBase(field), U.staticFieldOffset(field));
  }

  static Object staticValue(Class<?> owner, String name) {
    return staticValue(field(owner, name));
  }

  static Object staticValue(Field field) {
    U.ensureClassInitialized(field.getDeclaringClass());
    return Objects.requireNonNull(
        U.getReference(U.staticFieldBase(field), U.staticFieldOffset(field)));
  }

  static Object allocate(Class<?> type) {
    try {
      return U.allocateInstance(type);
    } catch (InstantiationException e) {
      throw new UnsupportedJdk("cannot instantiate " + type.getName());
    }
  }

  static Field field(Class<?> owner, String name) {
    try {
      return owner.getDeclaredField(name);
    } catch (NoSuchFieldException e) {
      throw new UnsupportedJdk("no field " + owner.getName() + "." + name);
    }
  }

  private static MethodHandles.Lookup trustedLookup() {
    return (MethodHandles.Lookup) staticValue(MethodHandles.Lookup.class, "IMPL_LOOKUP");
  }
}
