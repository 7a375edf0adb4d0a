package gmp.explore.jdk;

import gmp.explore.jdk.internal.misc.Unsafe;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** A static field that can be read and written, even if it is private or final. */
public final class StaticField {
  private static final Unsafe U = Unsafe.getUnsafe();

  private final Class<?> type;
  private final Object base;
  private final long offset;

  private StaticField(Field field) {
    type = field.getType();
    base = U.staticFieldBase(field);
    offset = U.staticFieldOffset(field);
  }

  /** Finds the field, and initializes its class. */
  public static StaticField of(Class<?> owner, String name) {
    U.ensureClassInitialized(owner);
    return new StaticField(Internals.field(owner, name));
  }

  /** The same for a class of the boot loader. */
  public static StaticField of(String owner, String name) {
    return of(Internals.type(owner), name);
  }

  /** The value of a field that holds a reference. */
  public Object get() {
    return U.getReference(base, offset);
  }

  public void set(@Nullable Object value) {
    U.putReference(base, offset, value);
  }

  /** Sets a primitive field to the low end of {@code bits}. */
  public void setBits(long bits) {
    if (type == long.class || type == double.class) {
      U.putLong(base, offset, bits);
    } else if (type == int.class || type == float.class) {
      U.putInt(base, offset, (int) bits);
    } else if (type == short.class || type == char.class) {
      U.putShort(base, offset, (short) bits);
    } else {
      U.putByte(base, offset, (byte) bits);
    }
  }
}
