package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.lang.reflect.Method;
import java.util.Objects;

/** The private side of core reflection. */
public final class Reflection {
  /** {@code Class}'s methods. */
  public interface Classes {
    Object getConstantPool(Class<?> type);
  }

  /** {@code jdk.internal.reflect.ConstantPool}. */
  public interface Pools {
    int getSize(Object pool);

    Object getTagAt(Object pool, int index);

    String getUTF8At(Object pool, int index);
  }

  private static final long MODIFIERS = Internals.offset(Method.class, "modifiers");

  private Reflection() {}

  /** Changes what a method's {@code getModifiers} gives. */
  public static void setModifiers(Method method, int modifiers) {
    U.putInt(method, MODIFIERS, modifiers);
  }

  /** The method that one of reflection's native accessors calls. */
  public static Method methodOf(Object accessor) {
    long field = Internals.offset(accessor.getClass(), "method");
    return (Method) Objects.requireNonNull(U.getReference(accessor, field));
  }

  /** Whether a loaded class's constant pool has the name {@code text}. */
  public static boolean mentions(Class<?> type, String text) {
    Object pool = Bound.CLASSES.getConstantPool(type);
    int size = Bound.POOLS.getSize(pool);
    for (int index = 1; index < size; index++) {
      if (isText(pool, index) && Bound.POOLS.getUTF8At(pool, index).equals(text)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isText(Object pool, int index) {
    try {
      return ((Enum<?>) Bound.POOLS.getTagAt(pool, index)).name().equals("UTF8");
    } catch (IllegalArgumentException tagUnknownToReflection) {
      return false;
    }
  }

  /** Bound at first use, which most runs never reach. */
  private static final class Bound {
    static final Classes CLASSES = Accessor.bind(Classes.class, Class.class);
    static final Pools POOLS =
        Accessor.bind(Pools.class, Internals.type("jdk.internal.reflect.ConstantPool"));
  }
}
